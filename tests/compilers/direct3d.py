"""Microsoft's compilers, and Direct3D 11 to run FXC's code on, under Wine."""

import re
from pathlib import Path

from case import Case

# D3DCOMPILE_ENABLE_STRICTNESS, which wgpu always sets.
STRICT = 1 << 11
# D3DCOMPILE_DEBUG and D3DCOMPILE_SKIP_OPTIMIZATION, which it adds in a debug build.
UNOPTIMISED = STRICT | 1 | 4

DXC_FLAGS = {"exported": [], "wgpu": ["-HV", "2018", "-Ges"]}

# wgpu takes samplers from a heap, which needs Direct3D 12.
SAMPLER_HEAP = re.compile(
    r"^(Sampler|StructuredBuffer).* naga\w*Sampler.*$", re.MULTILINE
)
FROM_HEAP = re.compile(r"static const (SamplerState \w+) = .*\[(\d+)\]\];")


def stage(hlsl: str) -> str:
    return "cs" if "[numthreads" in hlsl else "ps"


def dxc(hosts: Path, case: Case, form: str, flags: list[str]) -> str:
    profile = stage(case.read(f"{form}.hlsl")) + "_6_0"
    arguments = [f"{form}.hlsl", "-T", profile, "-E", "main", "-no-warnings", *flags]
    return case.call(["wine", hosts / "dxc.exe", *arguments])


def fxc(hosts: Path, case: Case, hlsl: str, model: str, flags: int, label: str) -> str:
    source, profile = case.write(f"{label}.fx", hlsl), f"{stage(hlsl)}_{model}"
    arguments = [source, profile, str(flags), f"{label}.dxbc"]
    return case.call(["wine", hosts / "fxc.exe", *arguments]) + " CPU seconds"


def fxc_for_direct3d_12(hosts: Path, case: Case) -> str:
    """Just what wgpu compiles. Wine cannot run it."""
    return fxc(hosts, case, case.read("wgpu.hlsl"), "5_1", STRICT, "direct3d12")


def fxc_and_run(hosts: Path, case: Case, form: str, flags: int) -> str:
    hlsl = SAMPLER_HEAP.sub("", case.read(f"{form}.hlsl"))
    hlsl = FROM_HEAP.sub(r"\1 : register(s\2);", hlsl)
    label = f"{form}-{flags}"
    seconds = fxc(hosts, case, hlsl, "5_0", flags, label)
    case.run(["wine", hosts / "direct3d.exe", f"{label}.dxbc"], label)
    return seconds
