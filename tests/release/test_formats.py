"""The files in format_1 come from cilib 0.1.0. They open whole, and exports keep their form."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

import cilib

RELEASED = Path(__file__).parent / "format_1"
OUR_VERDICT = {"verdict", "decided_by", "rows_needed"}  # may be corrected; the paper's values stay


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("result")
    result = cilib.analyze(cilib.gcm(n_steps=2000), min_cluster_size=60)
    cilib.save_result(result, folder, source="gcm(n_steps=2000)")
    return folder


def test_a_released_store_opens_whole(tmp_path):
    path = Path(shutil.copy(RELEASED / "scan.jsonl", tmp_path))
    header, *rows = map(json.loads, path.read_text("utf-8").splitlines())
    table = cilib.load_scan(path)
    assert table.attrs["cilib_version"] == "0.1.0"
    assert len(table) == len(rows) == 12
    stored = pd.DataFrame(rows, columns=header["columns"], dtype=object)
    # As in the release: the checksums are not returned, and a failed cell has passed nothing.
    stored = stored.drop(columns=["trajectory_checksum", "system_fingerprint"])
    stored.loc[stored["error"].notna(), ["stage_one", "paper_procedure"]] = False
    for name in stored:
        assert [None if pd.isna(v) else v for v in table[name]] == stored[name].tolist(), name
    assert path.read_bytes() == (RELEASED / "scan.jsonl").read_bytes()


@pytest.mark.parametrize("name", ["labels.csv", "visits.csv"])
def test_exported_tables_begin_with_the_released_columns(exported, name):
    old, new = (pd.read_csv(folder / name) for folder in (RELEASED / "result", exported))
    pd.testing.assert_frame_equal(new.iloc[:, : old.shape[1]], old)


def test_the_flat_summary_keeps_its_columns(exported):
    old, new = (pd.read_csv(folder / "summary.csv") for folder in (RELEASED / "result", exported))
    kept = [name for name in old if name not in OUR_VERDICT and not name.endswith("_version")]
    assert set(old) <= set(new)
    pd.testing.assert_frame_equal(new[kept], old[kept])


def test_the_json_summary_keeps_its_keys(exported):
    old, new = (
        json.loads((folder / "summary.json").read_text("utf-8"))
        for folder in (RELEASED / "result", exported)
    )
    assert {key: type(new[key]) for key in old} == {key: type(old[key]) for key in old}
    for key in ("format", "format_version", "source", "columns"):
        assert new[key] == old[key]
    for group in ("summary", "versions"):
        assert old[group].keys() <= new[group].keys()
    assert old["settings"].items() <= new["settings"].items()
    paper = {key: value for key, value in old["summary"].items() if key not in OUR_VERDICT}
    assert {key: new["summary"][key] for key in paper} == pytest.approx(paper)
    assert new["criteria"]
    assert all(old["criteria"][0].keys() <= criterion.keys() for criterion in new["criteria"])
