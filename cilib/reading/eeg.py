"""Read EEG and MEG through MNE: its objects, and the files that it opens."""

import re
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from cilib.reading.table import Options, Report, Table, check_extent, of_trials

_TRIGGER = re.compile(r"(?i)sti ?\d+|stim|trig(ger)?s?|status|markers?|events?")
_BREAK = re.compile(r"(?i)(bad |edge )?boundary|edge|new segment")
_SUFFIXES = {"edf": ".edf", "bdf": ".bdf", "brainvision": ".vhdr", "fif": ".fif", "eeglab": ".set"}


def read_eeg(kind: str, path: Path, options: Options, report: Report) -> Table:
    """Read a continuous recording, or failing that, epochs."""
    import mne

    if not path.name.lower().removesuffix(".gz").endswith(_SUFFIXES[kind]):
        raise ValueError(f"MNE opens it only if its name ends in {_SUFFIXES[kind]}. Rename it.")
    read_epochs = {"fif": mne.read_epochs, "eeglab": mne.read_epochs_eeglab}.get(kind)
    any_text = {"encoding": "latin1"} if kind in ("edf", "bdf") else {}
    with warnings.catch_warnings(record=True) as caught, mne.use_log_level("warning"):
        warnings.simplefilter("always")
        try:
            recording = getattr(mne.io, f"read_raw_{kind}")(path, **any_text)
        except (ValueError, TypeError):
            if read_epochs is None:
                raise
            recording = read_epochs(path, **({"preload": False} if kind == "fif" else {}))
        if kind == "brainvision":  # whose markers begin with their type, as in Comment/BAD_blink
            marks = recording.annotations
            marks.rename({text: text.removeprefix("Comment/") for text in marks.description})
        table = from_mne(recording, options, report)
    if any(re.search("file size|Invalid tag", str(warning.message)) for warning in caught):
        report.warnings.append("The file's size is not what its header says: it may be cut short.")
    return table


def from_mne(x: Any, options: Options, report: Report) -> Table:
    """Read MNE's Raw, Epochs or Evoked, in MNE's units."""
    import mne

    names, picks = list(x.ch_names), np.arange(len(x.ch_names))
    is_raw, is_epochs = isinstance(x, mne.io.BaseRaw), isinstance(x, mne.BaseEpochs)
    n_rows = x.n_times if is_raw else len(x.times) * (len(x.events) if is_epochs else 1)
    check_extent(int(n_rows), len(names), replace(options, transpose=False))
    with mne.use_log_level("error"):
        # Loading epochs drops the rejected ones, which must not change the caller's object.
        data = x.get_data(picks, reject_by_annotation="NaN") if is_raw else x.copy().get_data(picks)
    if not data.size or np.iscomplexobj(data):
        raise ValueError("it holds no real numbers: all epochs are dropped, or it is complex.")
    table = of_trials([data.reshape(-1, *data.shape[-2:]).swapaxes(1, 2)], report)
    for j, kind in enumerate(x.get_channel_types()):
        if kind == "stim" or _TRIGGER.fullmatch(names[j]):
            table.left_out[j] = "it is a trigger channel"
        elif names[j] in x.info["bads"]:
            table.left_out[j] = "it is marked as bad"
    if is_raw:
        onsets = [span["onset"] for span in x.annotations if _BREAK.match(span["description"])]
        cuts = np.unique(x.time_as_index(np.array(onsets) - x.first_time, use_rounding=True))
        if len(cuts := cuts[(cuts > 0) & (cuts < n_rows)]):
            report.notes.append(f"Marked boundaries split the record into {len(cuts) + 1} parts.")
            table = replace(table, trials=np.searchsorted(cuts, table.lines, side="right"))
        if n_bad := np.isnan(data).all(axis=0).sum():
            report.notes.append(f"Spans marked as bad are gaps: {n_bad:,} rows.")
    return replace(table, names=names, rate=x.info["sfreq"], marks_gaps=is_raw)
