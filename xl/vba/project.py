"""Turn VBA source into the files that hold it. The only module that touches pyOpenVBA."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile

import xlsxwriter
from pyopenvba import ExcelFile  # type: ignore[import-untyped]


def workbook_project(sheet_code_names: Sequence[str], modules: Mapping[str, str]) -> bytes:
    """The vbaProject.bin of a workbook that has these sheets."""
    with TemporaryDirectory() as folder:
        bare = Path(folder, "bare.xlsm")
        with xlsxwriter.Workbook(bare) as workbook:
            workbook.set_vba_name("ThisWorkbook")
            for name in sheet_code_names:
                workbook.add_worksheet().set_vba_name(name)
        with ExcelFile(bare) as file:
            file.add_vba_project()
            return _saved(file, modules, bare.with_stem("full"))["xl/vbaProject.bin"]


def addin_parts(modules: Mapping[str, str]) -> dict[str, bytes]:
    """Each part of an .xlam. It starts from an empty add-in that Excel itself saved."""
    with TemporaryDirectory() as folder:
        bare = Path(folder, "bare.xlam")
        with ExcelFile.create_new(bare) as file:
            file.vba_project().delete_module("Module1")
            return _saved(file, modules, bare.with_stem("full"))


def _saved(file: ExcelFile, modules: Mapping[str, str], path: Path) -> dict[str, bytes]:
    for name, text in modules.items():
        source = text.replace("\n", "\r\n")
        if name in file.module_names():
            file.set_module(name, source)
        else:
            file.vba_project().add_module(name, source)
    file.save(path)
    with ZipFile(path) as package:
        return {name: package.read(name) for name in package.namelist()}
