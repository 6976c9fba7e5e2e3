"""Gives each case to FXC, DXC and clang, on all cores. `run` sets up what this needs."""

import argparse
import os
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from fnmatch import fnmatch
from functools import partial
from pathlib import Path

import metal
from case import Case, Failure
from direct3d import (
    DXC_FLAGS,
    STRICT,
    UNOPTIMISED,
    dxc,
    fxc_and_run,
    fxc_for_direct3d_12,
)


@dataclass
class Check:
    name: str
    action: Callable[[], str]
    # For a check that has to fail: a part of its message.
    fault: str | None = None

    def passes(self) -> bool:
        try:
            remark, passed = self.action(), self.fault is None
        except Failure as failure:
            passed = self.fault is not None and self.fault in str(failure)
            remark = "caught" if passed else str(failure)
        verdict = "ok" if passed else "FAILED"
        print(f"{verdict:6} {self.name} {remark}\n", end="", flush=True)
        return passed


def checks(hosts: Path, case: Case, quick: bool) -> Iterator[Check]:
    actions: dict[str, Callable[[], str]] = {}
    for form in case.forms:
        actions[f"{form}/dxc"] = partial(dxc, hosts, case, form, DXC_FLAGS[form])
        if case.dispatches:
            actions[f"{form}/fxc-run"] = partial(fxc_and_run, hosts, case, form, STRICT)
        if case.dispatches and not quick:
            actions[f"{form}/msl-run"] = partial(metal.clang_and_run, hosts, case, form)
        else:
            actions[f"{form}/msl"] = partial(metal.clang, case, form)
    if not quick:
        actions["wgpu/fxc-5.1"] = partial(fxc_for_direct3d_12, hosts, case)
    if case.dispatches and not quick:
        unoptimised = partial(fxc_and_run, hosts, case, "wgpu", UNOPTIMISED)
        actions["wgpu/fxc-debug-run"] = unoptimised
    return (Check(f"{case.name}/{name}", action) for name, action in actions.items())


def pitfalls(hosts: Path, case: Case) -> Iterator[Check]:
    as_exported = partial(dxc, hosts, case, "wgpu", DXC_FLAGS["exported"])
    yield Check("pitfalls/dxc", as_exported, "use 'select'")
    run = partial(fxc_and_run, hosts, case, "wgpu", STRICT)
    yield Check("pitfalls/fxc-run", run, "1 of 16 bytes differ")
    yield Check(
        "pitfalls/msl", partial(metal.clang, case, "wgpu"), "cannot be narrowed"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("hosts", type=Path)
    parser.add_argument("cases", type=Path)
    parser.add_argument("--quick", action="store_true")
    parser.add_argument("patterns", nargs="*", default=["*"])
    given = parser.parse_intermixed_args()

    listed: list[Check] = []
    for case in map(Case, sorted(given.cases.iterdir())):
        if case.name == "pitfalls":
            listed += pitfalls(given.hosts, case)
        else:
            listed += checks(given.hosts, case, given.quick)
    chosen = [
        one for one in listed if any(fnmatch(one.name, p) for p in given.patterns)
    ]
    if not chosen:
        sys.exit("error: there is no such check")
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        verdicts = list(pool.map(Check.passes, chosen))
    failed = [one.name for one, ok in zip(chosen, verdicts, strict=True) if not ok]
    if failed:
        sys.exit(f"error: these checks failed: {' '.join(failed)}")
    print(f"all {len(chosen)} checks of the shader compilers passed")


if __name__ == "__main__":
    main()
