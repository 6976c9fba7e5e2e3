"""MSL is a dialect of C++, and Apple's compiler is clang. So clang compiles and runs it here, with
a stand-in for Metal's library."""

import re
from pathlib import Path

from case import Case

CLANG = ["clang++", "-std=c++20", "-w", "-fno-strict-aliasing"]
INCLUDE = f"-I{Path(__file__).resolve().with_name('hosts')}"
# Metal's default. With this processor's instructions, clang also fuses products and sums.
FAST_MATH = ["-O2", "-ffast-math", "-march=native"]


def swizzle(match: re.Match[str]) -> str:
    return ".swizzle<" + ", ".join(str("xyzw".index(lane)) for lane in match[1]) + ">()"


def as_cpp(msl: str) -> str:
    text = re.sub(r"#include .*|\[\[.*?\]\]", "", msl)
    text = re.sub(r"\b(device|thread|threadgroup|kernel|fragment)\b", "", text)
    text = re.sub(r"\bconstant\b", "const", text)
    text = re.sub(r"\.([xyzw]{2,4})\b", swizzle, text)
    # Metal has no doubles.
    text = re.sub(r"(?<![\w.])\d+(\.\d+(e-?\d+)?|e-?\d+)(?![\w.])", r"\g<0>f", text)
    # The namespace keeps its names from C's, and lets clang drop what is not called.
    return f'#include "metal_stdlib"\nnamespace {{ namespace shader {{{text}}} }}\n'


def run_thread(msl: str) -> str:
    """The function that hosts/metal.cpp calls. It passes what each attribute asks for."""
    parameters = msl.split("kernel void main_(")[1].split(") {")[0]
    arguments, memory = [], ""
    pattern = r"\[\[(\w+)(?:\((\d+)\))?\]\]|threadgroup (\w+)& (\w+)"
    for name, slot, kind, shared in re.findall(pattern, parameters):
        binding = f"bindings[{slot}]" if slot else name or shared
        arguments.append(f"metal::Buffer{{{binding}}}" if name == "buffer" else binding)
        # One group runs at a time, so all can share one copy of the workgroup memory.
        memory += f"static shader::{kind} {shared};" if shared else ""
    return f"""
{memory}
bool has_barriers = {str("threadgroup_barrier" in msl).lower()};
void run_thread(const Binding *bindings, metal::uint3 threadgroup_position_in_grid,
                metal::uint3 thread_position_in_grid) {{
    shader::main_({", ".join(arguments)});
}}
"""


def clang(case: Case, form: str) -> str:
    source = case.write(f"{form}.cpp", as_cpp(case.read(f"{form}.metal")))
    return case.call([*CLANG, INCLUDE, "-fsyntax-only", source])


def clang_and_run(hosts: Path, case: Case, form: str) -> str:
    msl = case.read(f"{form}.metal")
    source = case.write(f"{form}.cpp", as_cpp(msl) + run_thread(msl))
    case.call(
        [*CLANG, INCLUDE, *FAST_MATH, source, hosts / "metal.o", "-pthread", "-o", form]
    )
    case.run([f"./{form}"], f"{form}-metal")
    return ""
