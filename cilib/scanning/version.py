"""Tell one version of the analysis from another, with no number for anyone to raise."""

import hashlib
from pathlib import Path

_STAGES = ("base", "reading", "clustering", "procedure", "states", "verdict", "analysis")


def _digest(package: Path) -> str:
    digest = hashlib.sha256()
    for stage in _STAGES:
        for path in sorted((package / stage).rglob("[!.]*.py"), key=Path.as_posix):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]


ANALYSIS_VERSION = _digest(Path(__file__).parents[1])
"""A digest of all the source between a trajectory and its summary."""
