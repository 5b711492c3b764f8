"""The platforms that get a wheel."""

from pathlib import Path
from typing import NamedTuple

REPOSITORY = Path(__file__).resolve().parents[2]
PYTHONS = ("3.11", "3.12", "3.13", "3.14")  # one wheel serves them all, by the stable ABI


class Platform(NamedTuple):
    tag: str
    target: str  # as zig names it, with the oldest system that the tag promises

    @property
    def system(self) -> str:
        return self.target.split("-")[1].split(".")[0]

    @property
    def processor(self) -> str:
        return self.target.split("-")[0]

    @property
    def module(self) -> str:
        """The compiled module's path in the wheel."""
        return "span_lsp/lean/_grammar" + (".pyd" if self.system == "windows" else ".abi3.so")


PLATFORMS = (
    Platform("manylinux_2_28_x86_64", "x86_64-linux-gnu.2.28"),
    Platform("manylinux_2_28_aarch64", "aarch64-linux-gnu.2.28"),
    Platform("macosx_11_0_arm64", "aarch64-macos.11.0"),
    Platform("macosx_11_0_x86_64", "x86_64-macos.11.0"),
    Platform("win_amd64", "x86_64-windows-gnu"),
)
