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
