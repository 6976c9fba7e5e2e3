"""Draws the images in art/. It needs Pillow."""

import math
import random
from collections.abc import Callable
from pathlib import Path

from PIL import Image

ART = Path(__file__).parent / "art"
SIDE = 128
GRAIN = [random.Random(seed).random() for seed in range(32 * 32)]

Painter = Callable[[int, int], tuple[float, ...]]


def save(name: str, mode: str, size: tuple[int, int], paint: Painter) -> None:
    places = [(x, y) for y in range(size[1]) for x in range(size[0])]
    values = bytes(
        round(255 * clamp(value)) for x, y in places for value in paint(x, y)
    )
    (ART / name).parent.mkdir(parents=True, exist_ok=True)
    Image.frombytes(mode, size, values).save(ART / name, optimize=True)


def clamp(value: float) -> float:
    return min(max(value, 0.0), 1.0)


def grain(x: int, y: int) -> float:
    """Smooth noise that tiles."""
    cells = [((x + i) // 4 % 32, (y + j) // 4 % 32) for i in range(4) for j in range(4)]
    return sum(GRAIN[32 * row + column] for column, row in cells) / 16


def height(x: int, y: int) -> float:
    """0 in the mortar, and 1 on a brick."""
    across, down = (x + y // 16 * 16) % 32, y % 16
    return clamp((min(across, 31 - across, down, 15 - down) - 0.5) / 2)


def brick(x: int, y: int) -> tuple[float, ...]:
    tone = (
        0.7
        + 0.3 * GRAIN[(x + y // 16 * 16) // 32 % 4 + y // 16 * 4]
        + 0.2 * grain(x, y)
    )
    return tuple(
        0.55 + (clay * tone - 0.55) * height(x, y) for clay in (0.62, 0.27, 0.19)
    )


def normal(x: int, y: int) -> tuple[float, ...]:
    def relief(x: int, y: int) -> float:
        return height(x, y) + 0.6 * grain(x, y)

    vector = (
        relief(x - 1, y) - relief(x + 1, y),
        relief(x, y + 1) - relief(x, y - 1),
        1.2,
    )
    return tuple(0.5 + 0.5 * part / math.hypot(*vector) for part in vector)


def fern(x: int, y: int) -> tuple[float, ...]:
    out = abs(x - 50 - 8 * math.sin(y / 45))
    reach = (
        44 * math.sin(math.pi * (y / 150) ** 1.4) * abs(math.sin((y + 0.6 * out) / 4))
    )
    return (0.15 + out / 200, 0.45 + 0.2 * grain(x, y), 0.12, max(reach, 2) - out)


def button(x: int, y: int) -> tuple[float, ...]:
    inside = 22 - math.hypot(max(abs(x - 47.5) - 24, 0), y - 23.5)
    arrow = clamp(min(x - 40, (60 - x) * 0.6 - abs(y - 23.5)))
    return (0.1 + arrow, 0.55 - y / 200 + arrow, 0.9 - y / 300 + arrow, inside)


def save_sky() -> None:
    """A panorama as a Radiance file, whose fourth byte is an exponent."""
    data = bytearray(
        f"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 64 +X {SIDE}\n".encode()
    )
    for y in range(64):
        for x in range(SIDE):
            glow = math.exp(-math.hypot((x - 64) / 40, (y - 32) / 9))
            light = (
                [0.05 + 0.9 * glow, 0.09 + 0.4 * glow, 0.25]
                if y < 32
                else [0.04, 0.03, 0.02]
            )
            exponent = math.frexp(max(light))[1]
            data += bytes(
                [
                    *(int(math.ldexp(part, 8 - exponent)) for part in light),
                    exponent + 128,
                ]
            )
    (ART / "skies").mkdir(exist_ok=True)
    (ART / "skies/dusk.hdr").write_bytes(data)


if __name__ == "__main__":
    square = (SIDE, SIDE)
    save("walls/brick.png", "RGB", square, brick)
    save("walls/brick_normal.png", "RGB", square, normal)
    save("walls/brick_ao.png", "L", square, lambda x, y: (0.5 + 0.5 * height(x, y),))
    save("walls/brick_rough.png", "L", square, lambda x, y: (0.6 + 0.3 * grain(x, y),))
    save("walls/brick_metal.png", "L", square, lambda x, y: (0.0,))
    save("plants/fern.png", "RGBA", (101, 150), fern)
    save("ui/play.png", "RGBA", (96, 48), button)
    save_sky()
