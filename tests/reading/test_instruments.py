"""Text from instruments and simulators: the table is found wherever it is."""

import bz2
import gzip

import numpy as np
import pandas as pd
import pytest

N = 300
X = np.random.default_rng(0).normal(size=(N, 3)).round(5)
ABC = ["a", "b", "c"]


def lines(form, rows=range(N)):
    return "".join(form.format(*X[i], i=i, t=i / 100) + "\n" for i in rows)


def beside(settings, form, blank):
    cells = settings + [blank] * (N - len(settings))
    return "".join(lines(form.replace("@", cell), [i]) for i, cell in enumerate(cells))


SPACED, COMMAS = "{i} {0} {1} {2}", "{t},{0},{1},{2}"
LOG = (
    "Engine (2 Aug)\nunits lj\nCreated 500 atoms\n  1 by 1 by 2 grid\n4 4 4\nmemory = 3.1 | 3 MB\n"
)
TIMINGS = (
    "Loop time of 4.6 on 1 procs\n\n99.5% CPU use\nSection | min | avg\n-------\n"
    + "Pair | 0.3 | 0.4\n" * 6
    + "Nlocal: 500 ave 500\nHistogram: 1 0 0 0 0 0\n\nTotal wall time: 0:00:04\n"
)
LEGENDS = '# made by a program\n@ title "T"\n@ xaxis label "Time (ps)"\n@TYPE xy\n' + "".join(
    f'@ s{j} legend "{name}"\n' for j, name in enumerate(ABC)
)
FILES = {
    "log": LOG + "Step a b c\n" + lines(SPACED) + TIMINGS,
    "long preamble": "".join(f"key{i} = {i}\n" for i in range(3000))
    + "Step a b c\n"
    + lines(SPACED),
    "two runs": LOG
    + "Step a b c\n"
    + lines(SPACED, range(100))
    + TIMINGS
    + "Step c a b\n"
    + lines("{i} {2} {0} {1}", range(100, N))
    + TIMINGS,
    "restart": "#! FIELDS time a b c\n"
    + lines(SPACED, range(200))
    + "#! FIELDS time c a b\n"
    + lines("{i} {2} {0} {1}", range(200, N)),
    "header on every page": "".join(
        "t,a,b,c\n,V,V,V\n" + lines(COMMAS, range(i, i + 20)) for i in range(0, N, 20)
    ),
    "appended with a comment": "# a b c\n"
    + lines("{0} {1} {2}", range(9))
    + "# b a c\n"
    + lines("{1} {0} {2}", range(9, N)),
    "legends": LEGENDS + lines(SPACED) + "&\n",
    "closing mark": "t,a,b,c\n" + lines(COMMAS) + "END\n",
    "padded closing text": "t,a,b,c\n" + lines(COMMAS) + ",,,\nEnd of data,,,\nRows,300,,\n",
    "sentence after": "a b c\n" + lines("{0} {1} {2}") + "300 rows written\n",
    "settings in the header": "X,a,b,c,Start,Increment,\nSequence,Volt,Volt,Volt,-6e-03,2e-05\n"
    + lines("{i},{0},{1},{2},"),
    "more names": "t,a,b,c,Comment\n" + lines(COMMAS),
    "settings on the right": "t,a,b,c\n" + beside([",,gain,2", ",,mode,fast"], COMMAS + "@", ""),
    "padded settings": "t,a,b,c,,gain,2\n" + beside(["rate,5", "mode,fast"], COMMAS + ",,@", ","),
    "settings on the left": ",,,t,a,b,c\n"
    + beside(["Length,300", "Source,CH1", "Scale,0.5"], "@,," + COMMAS, ","),
    "settings as wide as the table": "Channels\t3\t\t\nSamples\t300\t300\t300\nX0\t0\t0\t0\n"
    "Delta_X\t0.01\t0.01\t0.01\n***End_of_Header***\t\t\t\nX_Value\ta\tb\tc\tComment\n"
    + lines(COMMAS).replace(",", "\t"),
    "rules": "Index a b c\n-----------\n" + lines(SPACED) + "--- --- --- ---\n(300 rows)\n",
    "tagged lines": "dt = 0.01\nTITLE: TS a b c\n"
    + lines("E: " + SPACED)
    + "Wall: 3 CPU: 2 Memory: 9 MB\n",
    "a last line of labelled numbers": "TITLE: TS a b c\n"
    + lines("E: " + SPACED)
    + "Wall: 3.2 CPU: 3.1\n",
    "aligned names with spaces": "#  Step Nr.   a   b   c\n" + lines(SPACED),
    "settings like data": "Channels\t3\t\t\nSamples\t9\t9\t9\nEnd\t\t\t\nX\ta\tb\tc\n"
    + lines("\t{0}\t{1}\t{2}").replace("\n\t", "\nok\t"),
    "table of settings": "rate,gain,n,k\n256,2,300,1\n\nt,a,b,c\n" + lines(COMMAS),
    "logger": '"TOA5","Site","CR1000","1"\n"RECORD","a","b","c"\n"RN","V","Deg C","m/s"\n'
    '"","Avg","Avg","Smp"\n' + lines("{i},{0},{1},{2}"),
    "progress": '#"Progress (%)","Step","a","b","c","Speed (ns/day)","Time Remaining"\n'
    + lines("{t}%,{i},{0},{1},{2},8{0:.0f},1:0{0:.0f}").replace("8-", "8"),
    "gzip": gzip.compress(("t,a,b,c\n" + lines(COMMAS)).encode("utf-16")),
    "bzip2": bz2.compress(("t,a,b,c\n" + lines(COMMAS)).encode()),
}


@pytest.mark.parametrize("form", FILES)
def test_the_table_is_found(read, form):
    frame = read(FILES[form])
    assert list(frame) == ABC
    assert np.array_equal(frame, X)
    assert frame.attrs["warnings"] == []


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("t,a,b,c\n" + lines(COMMAS) + "Mean,0.1,0.2,0.3\n", "after the table, from line 302"),
        (lines("12:00:0{t},{0},{1},{2}") + "Total,5,6,7\n", "after the table, from line 301"),
        ("300 3\n" + lines(SPACED), "line 1 .* may be data"),
        (
            lines(SPACED, range(99))
            + "WARNING: bond 7 is too long\n"
            + lines(SPACED, range(99, N)),
            "line 100",
        ),
        ("u v\n" + lines("{0} {1}", range(60)) + "\nStep a b c\n" + lines(SPACED), "line 2 to 61"),
        (
            "#! FIELDS time a b c\n"
            + lines(SPACED, range(99))
            + "#! FIELDS time d a b c\n"
            + lines("{i} 7.5 {0} {1} {2}", range(99, N)),
            "lack them: 'd'",
        ),
    ],
    ids=["statistics", "total", "size", "message", "another table", "a column is added"],
)
def test_numbers_that_are_skipped_get_a_warning(read, content, warning):
    frame = read(content)
    assert np.array_equal(frame, X)
    assert pd.Series(frame.attrs["warnings"]).str.contains(warning).tolist() == [True]


@pytest.mark.parametrize("merged", [False, True])
def test_several_header_rows_are_joined(read, merged):
    parts = "parts,nose,,tail\n" if merged else "parts,nose,nose,tail\n"
    frame = read("scorer,net,net,net\n" + parts + "coords,x,y,x\n" + lines("{i},{0},{1},{2}"))
    assert (list(frame), frame.attrs["warnings"]) == (["nose x", "nose y", "tail x"], [])


def test_a_comment_never_names_the_columns_of_a_plot_file(read):
    top = '# is part of:\n# Good Words\n@ xaxis label "Time (ns)"\n@ yaxis label "RMSD (nm)"\n'
    frame = read(top + lines("{t} {0}"))
    assert (list(frame), frame.attrs["time_unit"]) == (["RMSD (nm)"], "ns")


def test_fortran_drops_the_letter_of_a_long_exponent(read):
    assert read("1.0E-01\n3.1400000-114\n-2.5+100\n")["x1"].tolist() == [0.1, 3.14e-114, -2.5e100]


ROWS = np.arange(N)
NO_CHANNELS = {
    "counter": (ROWS + 100) % 128,
    "sample": ROWS % 256,
    "id": (ROWS + 7) % 100,
    "stage": np.array(["2", "W", "1", "R", "2", "W"])[ROWS // 50],
    "dose": np.array(["5 mg", "10 mg"])[ROWS // 150],
    "done": [f"{i / 3:.0f}%" for i in ROWS],
}


@pytest.mark.parametrize("name", NO_CHANNELS)
@pytest.mark.parametrize("first", [True, False])
def test_labels_percentages_and_counters_are_left_out(read, name, first):
    table = pd.DataFrame(X, columns=ABC)
    table.insert(0 if first else 3, name, NO_CHANNELS[name])
    frame = read(table.to_csv(index=False), gaps="split")
    assert np.array_equal(frame, X)
    assert (list(frame.attrs["left_out"]), frame.attrs["warnings"]) == ([name], [])


def test_a_lost_packet_is_a_jump(read):
    count = np.delete(np.arange(N + 5), range(40, 45)) % 128
    content = pd.DataFrame({"counter": count, "a": X[:, 0]}).to_csv(index=False)
    assert "at line 42." in read(content).attrs["warnings"][0]


@pytest.mark.parametrize(
    "form",
    ["%d/%m/%Y %H:%M", "%m/%d/%Y %I:%M %p", "%d.%m.%y %H:%M", "%Y/%m/%d %H:%M", "%d-%b-%Y %H:%M"],
)
@pytest.mark.parametrize("hours", [1, 6])
def test_jumps_in_dates_in_any_order(read, form, hours):
    times = pd.date_range("2024-01-31", periods=N + 9, freq=f"{hours}h").strftime(form)
    even = read(pd.DataFrame({"when": times[:N], "a": X[:, 0]}).to_csv(index=False))
    assert (even.attrs["warnings"], even.attrs["sampling_interval"]) == ([], 3600 * hours)
    broken = pd.DataFrame({"when": times.delete(range(50, 59)), "a": X[:, 0]})
    assert "at line 52." in read(broken.to_csv(index=False)).attrs["warnings"][0]


def test_date_and_time_of_day_in_two_columns(read):
    times = pd.date_range("2024-03-01 23:00", periods=N, freq="30s")
    table = pd.DataFrame({"date": times.strftime("%d/%m/%Y"), "time": times.time, "a": X[:, 0]})
    frame = read(table.to_csv(index=False))
    assert (frame.attrs["warnings"], frame.attrs["sampling_interval"]) == ([], 30)


@pytest.mark.parametrize(
    ("heading", "interval", "unit"),
    [
        ("time,a", 0.01, ""),
        ("Time (ms),a", 0.01, "ms"),
        ("t_s,a", 0.01, "s"),
        ("Time [min],a", 0.01, "min"),
        ("time,a\nseconds,V", 0.01, "s"),
        ("# Sampling rate: 2 kHz\nindex,a", 0.0005, "s"),
        ("Sample Interval,4e-3\n\nindex,a", 0.004, "s"),
        ("step,a", None, ""),
    ],
)
def test_sampling_interval_and_unit(read, heading, interval, unit):
    frame = read(heading + "\n" + lines("{t},{0}" if interval == 0.01 else "{i},{0}"))
    assert frame.attrs["sampling_interval"] == pytest.approx(interval)
    assert frame.attrs["time_unit"] == unit


def test_periods_that_the_file_states(read):
    ends = "#! SET min_a -pi\n#! SET max_a pi\n#! SET min_c 0\n#! SET max_c 360\n"
    frame = read("#! FIELDS time a b c\n" + ends + lines(SPACED))
    assert frame.attrs["periods"] == {"a": 2 * np.pi, "c": 360}


@pytest.mark.parametrize("line", [b"1\n", b"\n"])
def test_the_limit_applies_to_what_is_unpacked(read, line):
    with pytest.raises(ValueError, match="limit is 5,000,000"):
        read(gzip.compress(line * 25_000_000, 1))
