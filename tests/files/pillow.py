"""Pillow as an outside reader and writer for the tests.

pillow.py decode OUT FILE...   writes each file as Pillow sees it to OUT/NAME.png
pillow.py write OUT IMAGE      saves IMAGE in OUT in the many ways that artists' tools do
pillow.py resize OUT IMAGE     resizes each channel with Lanczos, to OUT/WxH.png
"""

import sys
from pathlib import Path
from typing import Any

from PIL import Image, ImageOps

FILL_ORDER_TAG = 0x010A
ORIENTATION_TAG = 0x0112
PREDICTOR_TAG = 0x013D

SIZES = [(128, 128), (100, 177), (400, 300), (20, 24)]

# The file's name, the mode to convert to, and the options to save with.
VARIANTS: list[tuple[str, str, dict[str, Any]]] = [
    ("baseline.jpg", "RGB", {"subsampling": 0}),
    ("subsampled.jpg", "RGB", {"subsampling": 2}),
    ("progressive.jpg", "RGB", {"subsampling": 0, "progressive": True}),
    ("grey.jpg", "L", {}),
    ("cmyk.jpg", "CMYK", {}),
    ("bottom.tga", "RGBA", {"orientation": -1}),
    ("top.tga", "RGB", {"orientation": 1}),
    ("rle-bottom.tga", "RGB", {"compression": "tga_rle", "orientation": -1}),
    ("rle-top.tga", "RGBA", {"compression": "tga_rle", "orientation": 1}),
    ("grey.tga", "LA", {}),
    ("palette.tga", "P", {}),
    ("rgb.bmp", "RGB", {}),
    ("palette.bmp", "P", {}),
    ("one-bit.bmp", "1", {}),
    ("lossless.webp", "RGBA", {"lossless": True, "exact": True}),
    ("lossy.webp", "RGBA", {"quality": 90}),
    ("plain.tif", "RGB", {}),
    ("lzw.tif", "RGBA", {"compression": "tiff_lzw"}),
    ("deflate.tif", "L", {"compression": "tiff_adobe_deflate"}),
    ("packbits.tif", "CMYK", {"compression": "packbits"}),
    ("big.tif", "RGB", {"big_tiff": True}),
    ("grey-alpha.tif", "LA", {}),
    ("palette.tif", "P", {"compression": "tiff_lzw"}),
    ("fax.tif", "1", {"compression": "group4"}),
    ("reversed.tif", "1", {"compression": "group4", "tiffinfo": {FILL_ORDER_TAG: 2}}),
    ("delta.tif", "RGB", {"compression": "tiff_lzw", "tiffinfo": {PREDICTOR_TAG: 2}}),
    ("zstd.tif", "RGB", {"compression": "zstd"}),
    ("lossy-rgb.tif", "RGB", {"compression": "jpeg"}),
    ("lossy-ycbcr.tif", "YCbCr", {"compression": "jpeg"}),
    ("rgba.qoi", "RGBA", {}),
    ("rgba.dds", "RGBA", {}),
    ("rgb.dds", "RGB", {}),
    ("grey.dds", "L", {}),
    ("grey-alpha.dds", "LA", {}),
    ("dxt1.dds", "RGB", {"pixel_format": "DXT1"}),
    ("dxt3.dds", "RGBA", {"pixel_format": "DXT3"}),
    ("dxt5.dds", "RGBA", {"pixel_format": "DXT5"}),
]


def decode(folder: Path, files: list[Path]) -> None:
    for file in files:
        with Image.open(file) as image:
            upright = ImageOps.exif_transpose(image)
            upright.convert("RGBA").save(folder / f"{file.name}.png")


def write(folder: Path, source: Path) -> None:
    with Image.open(source) as image:
        for name, mode, options in VARIANTS:
            base = image.convert("RGB") if mode == "P" else image
            base.convert(mode).save(folder / name, **options)
        for orientation in range(1, 9):
            exif = Image.Exif()
            exif[ORIENTATION_TAG] = orientation
            path = folder / f"turned-{orientation}.jpg"
            image.convert("RGB").save(path, exif=exif, subsampling=0)


def resize(folder: Path, source: Path) -> None:
    with Image.open(source) as image:
        for size in SIZES:
            planes = [plane.convert("F") for plane in image.convert("RGB").split()]
            resized = [plane.resize(size, Image.Resampling.LANCZOS) for plane in planes]
            # Converting to 8 bits drops the fraction.
            codes = [
                plane.point(lambda value: value + 0.5).convert("L") for plane in resized
            ]
            Image.merge("RGB", codes).save(folder / f"{size[0]}x{size[1]}.png")


def main(command: str, folder: str, *files: str) -> None:
    Path(folder).mkdir(exist_ok=True)
    if command == "decode":
        decode(Path(folder), [Path(file) for file in files])
    elif command == "resize":
        resize(Path(folder), Path(files[0]))
    else:
        write(Path(folder), Path(files[0]))


if __name__ == "__main__":
    main(*sys.argv[1:])
