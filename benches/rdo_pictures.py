"""Draws the pictures of rate-distortion optimisation in docs/benchmarks.md.

rdo_pictures.py SOURCES DECODED    needs Pillow

SOURCES is the corpus's kodak folder, and DECODED what the benchmark's `rdo --save` wrote. The plot
is read from the benchmarks' tables, so it cannot drift from them.
"""

import sys
from pathlib import Path

from pictures import FONT, GRID, OURS, ROOT, THEIRS
from PIL import Image, ImageDraw, ImageFont

# Bits, PSNR and SSIMULACRA2.
Curves = dict[str, list[list[float]]]

COLOURS = {"ours": OURS, "bc7enc_rdo for PSNR": THEIRS, "bc7enc_rdo default": "#777777"}
# The format, the column of a curve, and the marks along each axis.
PANELS: list[tuple[str, int, list[float], range]] = [
    ("bc7", 1, [2, 3, 4, 5, 6, 7, 8], range(28, 49, 4)),
    ("bc7", 2, [2, 3, 4, 5, 6, 7, 8], range(20, 101, 20)),
    ("bc1", 1, [1.2, 1.6, 2, 2.4, 2.8, 3.2], range(30, 39, 2)),
    ("bc1", 2, [1.2, 1.6, 2, 2.4, 2.8, 3.2], range(30, 91, 10)),
]
# A sky and skin, and what is shown of each beside the source.
CROPS = [("kodim16", 330, 70), ("kodim15", 440, 230)]
SHOWN = [
    "bc7-rdo-25",
    "bc7-rdo-35",
    "bc7-bc7enc_rdo-for-PSNR-0.05",
    "bc7-rdo-50",
    "bc7-bc7enc_rdo-for-PSNR-0.12",
]
SIDE, ZOOM = 64, 3


def rows(page: str, first_cell: str) -> list[list[str]]:
    table = page.split(f"| {first_cell} |")[1].split("\n\n")[0]
    lines = table.splitlines()[2:]
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines]


def curves_of(page: str, name: str) -> Curves:
    ours = rows(page, f"{name}, strength")
    curves = {"ours": [[float(cell) for cell in row[1:4]] for row in ours]}
    for row in rows(page, f"{name}, peer"):
        curves.setdefault(row[0], []).append([float(cell) for cell in row[2:5]])
    return curves


def draw_panel(
    title: str, curves: Curves, column: int, sizes: list[float], scores: range
) -> Image.Image:
    panel = Image.new("RGB", (900, 640), "white")
    draw = ImageDraw.Draw(panel)

    def place(bits: float, score: float) -> tuple[float, float]:
        across = (bits - sizes[0]) / (sizes[-1] - sizes[0])
        up = (score - scores[0]) / (scores[-1] - scores[0])
        return 80 + 780 * across, 550 - 480 * up

    for bits in sizes:
        draw.line([place(bits, scores[0]), place(bits, scores[-1])], GRID, 2)
        draw.text((place(bits, 0)[0], 560), f"{bits:g}", "black", FONT, "ma")
    for score in scores:
        draw.line([place(sizes[0], score), place(sizes[-1], score)], GRID, 2)
        draw.text((70, place(0, score)[1]), str(score), "black", FONT, "rm")
    draw.text((470, 20), title, "black", FONT, "ma")
    draw.text((470, 598), "bits a texel after Zstandard", "black", FONT, "ma")
    for index, (label, curve) in enumerate(curves.items()):
        points = [place(point[0], point[column]) for point in curve]
        draw.line(points, COLOURS[label], 4)
        for x, y in points:
            draw.ellipse((x - 7, y - 7, x + 7, y + 7), COLOURS[label])
        draw.text((850, 440 + 34 * index), label, COLOURS[label], FONT, "ra")
    return panel


def plot() -> None:
    page = (ROOT / "docs/benchmarks.md").read_text()
    sheet = Image.new("RGB", (1800, 1280))
    for index, (name, column, sizes, scores) in enumerate(PANELS):
        title = f"{name}: {'PSNR, in dB' if column == 1 else 'SSIMULACRA2'}"
        curves = curves_of(page, name)
        panel = draw_panel(title, curves, column, sizes, scores)
        sheet.paste(panel, (index % 2 * 900, index // 2 * 640))
    sheet.reduce(2).save(ROOT / "docs/rdo-curves.png", optimize=True)


def crops(sources: Path, decoded: Path) -> None:
    side = SIDE * ZOOM
    size = ((1 + len(SHOWN)) * (side + 8), 26 + len(CROPS) * (side + 8))
    sheet = Image.new("RGB", size, "white")
    draw, font = ImageDraw.Draw(sheet), ImageFont.load_default(13)
    for index, label in enumerate(["source", *SHOWN]):
        x = index * (side + 8)
        draw.text((x, 6), label.removeprefix("bc7-").replace("-", " "), "black", font)
        for row, (name, left, top) in enumerate(CROPS):
            path = decoded / f"{name}-{label}.png" if index else sources / f"{name}.png"
            crop = Image.open(path).crop((left, top, left + SIDE, top + SIDE))
            zoomed = crop.resize((side, side), Image.Resampling.NEAREST)
            sheet.paste(zoomed, (x, 26 + row * (side + 8)))
    sheet.save(ROOT / "docs/rdo-crops.png", optimize=True)


if __name__ == "__main__":
    plot()
    crops(Path(sys.argv[1]), Path(sys.argv[2]))
