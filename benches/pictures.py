"""Draws the pictures of docs/benchmarks.md and docs/formats.md.

pictures.py TEXELMILL    where TEXELMILL is the command; needs Pillow

The plot is read from the benchmarks' tables, so it cannot drift from them.
"""

import math
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

ROOT = Path(__file__).resolve().parent.parent
FONT = ImageFont.load_default(26)
OURS, THEIRS, GRID = "#0b62c4", "#b4531a", "#dddddd"

# The format, and the range of its PSNR axis.
PANELS = [("bc1", 33.5, 37.0), ("bc7", 41.5, 46.5), ("astc4x4", 42.0, 46.5)]
# Labels that would meet others in their usual place.
ANCHORS = {
    "block_compression": "ra",
    "bc7e veryfast": "la",
    "bc7e ultrafast": "lm",
    "ISPC ultrafast": "ra",
    "astcenc thorough": "lm",
}
CROP, ZOOM = (96, 92, 136, 132), 5


def column(page: str, heading: str) -> dict[str, float]:
    """The first number of each row in the first table under a heading."""
    table = page.split(f"## {heading}\n")[1].split("\n|---")[1].split("\n\n")[0]
    rows = [line.split("|") for line in table.splitlines()[1:]]
    return {row[1].strip(): float(row[2]) for row in rows}


def draw_panel(
    name: str, low: float, high: float, points: dict[str, tuple[float, float]]
) -> Image.Image:
    panel = Image.new("RGB", (800, 760), "white")
    draw = ImageDraw.Draw(panel)

    def place(rate: float, psnr: float) -> tuple[float, float]:
        return 90 + 145 * (math.log10(rate) + 1), 670 - 600 * (psnr - low) / (
            high - low
        )

    for rate in (0.1, 1, 10, 100, 1000):
        draw.line([place(rate, low), place(rate, high)], GRID, 2)
        draw.text((place(rate, low)[0], 680), f"{rate:g}", "black", FONT, "ma")
    for halves in range(int(2 * low), int(2 * high) + 1):
        draw.line([place(0.1, halves / 2), place(4000, halves / 2)], GRID, 2)
        draw.text(
            (80, place(1, halves / 2)[1]), f"{halves / 2:.1f}", "black", FONT, "rm"
        )
    draw.text((420, 20), f"{name}: PSNR on kodak, in dB", "black", FONT, "ma")
    draw.text((420, 718), "Mpx/s on two cores", "black", FONT, "ma")
    for label, (rate, psnr) in points.items():
        x, y = place(rate, psnr)
        ours = "," not in label
        colour = OURS if ours else THEIRS
        draw.ellipse((x - 8, y - 8, x + 8, y + 8), colour)
        text = label.removeprefix(name).strip(", ")
        anchor = "md" if ours else ANCHORS.get(text, "ra" if 5 < rate < 100 else "ma")
        shift_x = {"l": 14, "m": 0, "r": 0}[anchor[0]]
        shift_y = {"a": 10, "m": 0, "d": -10}[anchor[1]]
        draw.text((x + shift_x, y + shift_y), text, colour, FONT, anchor)
    return panel


def plot() -> None:
    page = (ROOT / "docs/benchmarks.md").read_text()
    quality, speed = column(page, "Quality"), column(page, "Speed")
    sheet = Image.new("RGB", (800 * len(PANELS), 760))
    for index, (name, low, high) in enumerate(PANELS):
        labels = [
            label for label in quality if label.startswith(name) and label in speed
        ]
        points = {label: (speed[label], quality[label]) for label in labels}
        sheet.paste(draw_panel(name, low, high, points), (800 * index, 0))
    sheet.reduce(2).save(ROOT / "docs/quality-speed.png", optimize=True)


def round_trip(texelmill: str, source: Path, name: str, quality: str) -> Image.Image:
    with tempfile.TemporaryDirectory() as folder:
        encoded, decoded = f"{folder}/a.ktx2", f"{folder}/a.png"
        flags = ["-f", name, "-q", quality, "--device", "cpu", "--quiet"]
        subprocess.run([texelmill, "encode", source, "-o", encoded, *flags], check=True)
        subprocess.run([texelmill, "decode", encoded, "-o", decoded], check=True)
        return Image.open(decoded).convert("RGB")


def crops(texelmill: str, rows: list[list[tuple[str, str]]], file: str) -> None:
    """Each row is the source, and then some formats at some qualities."""
    source = ROOT / "samples/tiles.png"
    side = (CROP[2] - CROP[0]) * ZOOM
    size = (4 * (side + 8), len(rows) * (side + 28))
    sheet = Image.new("RGB", size, "white")
    draw = ImageDraw.Draw(sheet)
    for row, kernels in enumerate(rows):
        images = {"source": Image.open(source).convert("RGB")}
        for name, quality in kernels:
            images[f"{name} {quality}"] = round_trip(texelmill, source, name, quality)
        for index, (label, image) in enumerate(images.items()):
            x, y = index * (side + 8), row * (side + 28)
            draw.text((x, y + 5), label, "black", ImageFont.load_default(15))
            zoomed = image.crop(CROP).resize((side, side), Image.Resampling.NEAREST)
            sheet.paste(zoomed, (x, y + 26))
    sheet.save(ROOT / "docs" / file, optimize=True)


if __name__ == "__main__":
    plot()
    qualities = ("realtime", "balanced", "best")
    names = [name for name, _, _ in PANELS] + ["etc2"]
    by_quality = [[(name, quality) for quality in qualities] for name in names]
    crops(sys.argv[1], by_quality, "crops.png")
    sizes = [(f"astc{side}x{side}", "best") for side in (4, 5, 6, 8, 10, 12)]
    crops(sys.argv[1], [sizes[:3], sizes[3:]], "astc-sizes.png")
