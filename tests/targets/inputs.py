"""Writes small images into the folder named on the command line. No side is whole blocks."""

import random
import sys
from pathlib import Path

from PIL import Image

WIDTH, HEIGHT = 45, 27


def main(folder: Path) -> None:
    sample = Image.open(Path(__file__).parents[2] / "samples/tiles.png")
    image = sample.convert("RGB").resize((WIDTH, HEIGHT))
    image.save(folder / "ldr.jpg")

    # Radiance's fourth byte is an exponent.
    exponents = bytes(random.Random(1).choices(range(126, 134), k=WIDTH * HEIGHT))
    image.putalpha(Image.frombytes("L", image.size, exponents))
    header = f"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y {HEIGHT} +X {WIDTH}\n"
    (folder / "bright.hdr").write_bytes(header.encode() + image.tobytes())

    image.putalpha(Image.radial_gradient("L").resize(image.size))
    image.save(folder / "ldr.png")
    image.resize((2 * HEIGHT, HEIGHT)).save(folder / "panorama.png")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
