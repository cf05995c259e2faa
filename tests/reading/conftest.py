import numpy as np
import pytest

from cilib.reading import read_trajectory


@pytest.fixture
def read(tmp_path):
    """Write text or bytes to a file, and read it."""

    def read(content, *args, name="data.csv", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_trajectory(path, *args, **options)

    return read


@pytest.fixture
def raw():
    """Six seconds of EEG with a trigger, a bad channel, and a bad span in rows 100 to 149."""
    mne = pytest.importorskip("mne")
    data = np.random.default_rng(0).normal(0, 1e-5, (4, 600))
    data[3] = np.arange(600) % 100 == 5
    info = mne.create_info(["Fz", "Cz", "Pz", "STI 014"], 100, ["eeg"] * 3 + ["stim"])
    info["bads"] = ["Pz"]
    recording = mne.io.RawArray(data, info, verbose="error")
    return recording.set_annotations(mne.Annotations([1], [0.5], ["BAD_blink"]))
