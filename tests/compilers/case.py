"""A folder that cases/mod.rs wrote: one shader in several forms, and work for it."""

import subprocess
from collections.abc import Sequence
from pathlib import Path

Command = Sequence[str | Path]


class Failure(Exception):
    """A compiler refused a shader, or its code gave other bytes than the reference."""


class Case:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.name = folder.name
        self.dispatches = sorted(folder.glob("*.dispatch"))
        self.forms = sorted(path.stem for path in folder.glob("*.hlsl"))

    def read(self, name: str) -> str:
        return (self.folder / name).read_text()

    def write(self, name: str, text: str) -> str:
        (self.folder / name).write_text(text)
        return name

    def call(self, command: Command, tries: int = 2) -> str:
        done = subprocess.run(
            command, cwd=self.folder, capture_output=True, text=True, check=False
        )
        # Now and then Wine fails to start a program. One that did start says why it failed.
        is_silent = done.returncode == 1 and not done.stdout and not done.stderr
        if is_silent and command[0] == "wine" and tries > 1:
            return self.call(command, tries - 1)
        if done.returncode != 0:
            lines = done.stderr.splitlines()
            errors = [line for line in lines if "error" in line] or lines
            status = f"{command[0]} ended with status {done.returncode}"
            raise Failure("\n".join([status, *errors[:5]]))
        return done.stdout.strip()

    def run(self, host: Command, label: str) -> None:
        """Has a host do each dispatch, and compares the results with the reference's."""
        results = {path: path.with_suffix(f".{label}") for path in self.dispatches}
        self.call([*host, *(path.name for pair in results.items() for path in pair)])
        for dispatch, result in results.items():
            seen = result.read_bytes()
            expected = dispatch.with_suffix(".expected").read_bytes()
            pairs = enumerate(zip(seen, expected, strict=True))
            wrong = [at for at, (one, other) in pairs if one != other]
            if wrong:
                raise Failure(
                    f"{len(wrong)} of {len(expected)} bytes differ from the reference's"
                    f" in {dispatch.name}, first at {wrong[0]}"
                )
