"""The example building's forces, rewritten as each program would print them.

The signs here are set from what each program's positive values mean, and share no code with the readers.
Each writer takes a folder and the bars and shells, and returns `[[forces]]` entries.
"""

from importlib.resources import files

import numpy as np
import pandas as pd
import xlsxwriter
import xlwt

from fepost.forces import merge
from fepost.project.forces import ForcesKeys
from fepost.readers import read_forces
from fepost.record import Record

DEMO = files("fepost") / "demo"
CASES = ["DEAD", "LIVE", "EX", "EY", "EZ"]
NUMBERED = {str(number): case for number, case in enumerate(CASES, 1)}
TONNE, KIP, FOOT, INCH = 9.80665, 4.4482216152605, 0.3048, 0.0254
BAR, SHELL = ["N", "Mx", "My", "Qz", "Mz", "Qy"], ["Nx", "Ny", "Nxy", "Mx", "My", "Mxy", "Qx", "Qy"]


def building():
    """Some columns and beams, and some slabs and walls with their thickness `t` in m."""
    bars, shells = (
        pd.read_csv(DEMO / name).rename(columns=lambda heading: heading.split()[0])
        for name in ("bars.csv", "shells.csv")
    )
    bars, shells = bars[bars["element"].isin([1, 2, 14, 37, 90])], shells[shells["element"].isin([277, 300, 565, 600])]
    bars = bars.assign(Mz=bars["Mz"] + 32 * (bars["case"] == "DEAD")).round(4)  # enough for its sign to matter
    shells = shells.assign(t=np.where(shells["element"] < 565, 0.2, 0.3))
    return [rows.assign(number=rows["case"].map(CASES.index) + 1) for rows in (bars, shells)]


def read(path, record=None, **keys):
    return read_forces(ForcesKeys(file=str(path), **keys), record or Record())


def rows_of(tables, kind="bar"):
    rows = merge([table for table in tables if table.kind == kind])
    return rows.astype(dict.fromkeys(["element", "station", "case", "mode"], str)).reset_index(drop=True)


def write_book(path, sheets):
    if path.suffix == ".xls":
        book = xlwt.Workbook()
        for name, rows in sheets.items():
            sheet = book.add_sheet(name)
            for index, row in enumerate(rows):
                for column, cell in enumerate(row):
                    sheet.write(index, column, cell)
        book.save(path)
    else:
        with xlsxwriter.Workbook(path) as book:
            for name, rows in sheets.items():
                sheet = book.add_worksheet(name)
                for index, row in enumerate(rows):
                    sheet.write_row(index, 0, row)
    return path


def write_text(path, rows, separator=";", encoding="utf-8", mark="."):
    def text(cell):
        return (
            repr(cell).replace(".", mark)
            if isinstance(cell, float)
            else f'"{cell}"'
            if "\n" in str(cell)
            else str(cell)
        )

    path.write_bytes("".join(separator.join(map(text, row)) + "\r\n" for row in rows).encode(encoding))
    return path


def entries(*paths, **keys):
    return [{"file": str(path), **keys} for path in paths]


def own(folder, bars, shells, suffix=".csv"):
    frames = {
        "bars": pd.concat([bars[["element", "station", "case"]], bars[BAR] * [1e3, 1e6, 1e6, 1e3, 1e6, 1e3]], axis=1),
        "shells": shells[["element", "case", *SHELL]],
    }
    for name, frame in frames.items():
        writer = {".csv": frame.to_csv, ".xlsx": frame.to_excel, ".parquet": frame.to_parquet}[suffix]
        writer(folder / f"{name}{suffix}", index=False)
    return entries(*(folder / f"{name}{suffix}" for name in frames), force_unit="N", length_unit="mm")[:1] + entries(
        folder / f"shells{suffix}", force_unit="kN", length_unit="m"
    )


LIRA_WORDS = {
    "ru": ["№ элем", "№ сечен", "Тип элем", "№ загруж", "Составл", "т", "м"],
    "uk": ["№ елем", "№ перер", "Тип елем", "№ завант", "Складова", "т", "м"],
    "en": ["Element", "Section", "Element type", "Load case", "Component", "t", "m"],
}


def _lira_plates(shells):
    return (shells[SHELL] / TONNE).assign(**{force: shells[force] / TONNE / shells["t"] for force in SHELL[:3]})


def _lira_sheets(bars, shells, language):
    """One sheet for each case. A seismic case has a row for mode 3, which must not count, and then the summary."""
    element, section, kind, case, component, t, m = LIRA_WORDS[language]
    bar_units, plate_units = [t, f"{t}*{m}", f"{t}*{m}", t, f"{t}*{m}", t], [f"{t}/{m}**2"] * 3
    plate_units += [f"({t}*{m})/{m}"] * 3 + [f"{t}/{m}"] * 2
    sheets = {}
    for name, rows, values, keys, symbols, units in (
        ("стержни", bars, bars[BAR] / TONNE, ["element", "station"], ["N", "Mk", *BAR[2:]], bar_units),
        ("пластины", shells, _lira_plates(shells), ["element"], ["Nx", "Ny", "Txy", *SHELL[3:]], plate_units),
    ):
        header = [*[element, section][: len(keys)], *map("{}\n({})".format, symbols, units), kind, case, component]
        for number, part in rows.groupby("number"):
            sheet = sheets[f"{name} {number}"] = [[f"Таблица усилий ({name})"], ["", "", "Усилия"], header]
            for labels, forces in zip(part[keys].to_numpy().tolist(), values.loc[part.index].to_numpy(), strict=True):
                if number > 2:
                    sheet.append([*labels, *(0.7 * forces).tolist(), 10, number, 3])
                sheet.append([*labels, *forces.tolist(), 10, number, "S1" if number > 2 else "-"])
    return sheets


def lira_book(folder, bars, shells, language="ru", suffix=".xls"):
    return entries(write_book(folder / f"lira{suffix}", _lira_sheets(bars, shells, language)), rename=NUMBERED)


def lira_csv(folder, bars, shells):
    """All cases in one file for each kind, with their titles and headings repeated."""
    sheets = _lira_sheets(bars, shells, "uk")
    paths = []
    for index, kind in enumerate(("стержни", "пластины")):
        rows = [row for name, sheet in sheets.items() if name.startswith(kind) for row in sheet]
        paths.append(write_text(folder / f"lira{index}.csv", rows, encoding="cp1251", mark=","))
    return entries(*paths, rename=NUMBERED)


def lira_html(folder, bars, shells):
    """Stresses are in kN/m² and the rest in tonnes. Some letters of the preamble are Latin, as LIRA's are."""
    units = {"усилий": "т", "напpяжений": "кН/м2", "моментов": "т*м", "pаспpеделенных моментов": "(т*м)/м"}
    units |= {"pаспpеделенных пеpеpезывающих сил": "т/м", "пеpемещений": "мм"}
    page = ["<html><body><pre>", *(f"Единицы измеpения {what}: {unit}" for what, unit in units.items()), "</pre>"]
    plates = _lira_plates(shells) * ([TONNE] * 3 + [1] * 5)
    for kind, rows, values, symbols in (
        (10, bars, bars[BAR] / TONNE, ["N", "MX", "MY", "QZ", "MZ", "QY"]),
        (44, shells.assign(station="C"), plates, ["NX", "NY", "TXY", "MX", "MY", "MXY", "QX", "QY"]),
    ):
        page.append("<TABLE>")
        for _, block in rows.groupby(rows["element"] % 2):
            for number, part in block.groupby("number"):
                if number == 1:
                    labels = [f"{element} - {station}" for element, station in part[["element", "station"]].to_numpy()]
                    page.append(
                        f"<tr><th>{kind}_<th>{'<th>'.join(labels)}</tr><tr><th>&nbsp;{'<th>7' * len(part)}</tr>"
                    )
                page.append(f"<tr><td>&nbsp<td colspan={len(part)}>{number} - ЗАГРУЖЕНИЕ {number}</tr>")
                for symbol, row in zip(symbols, values.loc[part.index].to_numpy().T.tolist(), strict=True):
                    page.append(f"<tr><td>{symbol}{''.join(f'<td>{value or chr(160)}' for value in row)}</tr>")
        page.append("</TABLE>")
    (folder / "model_06.htm").write_text("\n".join([*page, "</body></html>"]), encoding="utf-8")
    return entries(folder / "model_06.htm", rename=NUMBERED)


def scad(folder, bars, shells):
    preamble = [["Величины усилий"], ["Единицы измерения: "], ["   - Силы: Т"]]
    preamble += [["   - Единицы длины для силовых факторов: см"], ["Список сечений: Все"]]
    sheets = {"3. Имена загружений": [["Имена загружений"], ["Номер", "Наименование"], *enumerate(CASES, 1)]}
    for name, rows, values, symbols in (
        ("1.", bars, bars[BAR] / TONNE * [1, 100, 100, 1, 100, 1], ["N", "Mk", *BAR[2:]]),
        ("2.", shells.assign(station="Центр"), _lira_plates(shells) / [1e4, 1e4, 1e4, 1, 1, 1, 100, 100], None),
    ):
        sheet = sheets[f"{name} Величины усилий"] = [*preamble]
        sheet.append(["Элемент", "Сечение", "Загружение", "Номер формы ", "Значение"])
        sheet.append(["", "", "", "", *(symbols or ["sX", "sY", "txy", *SHELL[3:]])])
        for row, forces in zip(rows.itertuples(), values.to_numpy(), strict=True):
            for form, share in {"M1": 0.7, "SD": 1, "LS+SD": 3}.items() if row.number > 2 else [("", 1)]:
                sheet.append([row.element, row.station, row.number, form, *(share * forces).tolist()])
    return entries(write_book(folder / "scad.xls", sheets), rename=NUMBERED)


def _csi_tables(bars, shells, force, length, kn, m):
    """+M3 stretches the −2 face and +M2 the −3 face; dM3/dx = −V2 and dM2/dx = −V3. Axis 2 is our z and 3 our −y."""

    def case(row):
        return [row.case, *(("LinRespSpec", "Max") if row.number > 2 else ("LinStatic", ""))]

    moment, cases = f"{force}-{length}", ["OutputCase", "CaseType", "StepType"]
    frames = [["Frame", "Station", *cases, "P", "V2", "V3", "T", "M2", "M3"]]
    frames.append(["Text", length, "Text", "Text", "Text", force, force, force, moment, moment, moment])
    for row in bars.itertuples():
        forces = [row.N, -row.Qz, row.Qy, -row.Mx / m, row.Mz / m, row.My / m]
        frames.append([row.element, 2.5 * (row.station - 1), *case(row), *(value / kn for value in forces)])
    areas = [["Area", "Joint", *cases, "F11", "F22", "F12", "M11", "M22", "M12", "V13", "V23"]]
    areas.append(["Text"] * 5 + [f"{force}/{length}"] * 3 + [f"{moment}/{length}"] * 3 + [f"{force}/{length}"] * 2)
    for row in shells.itertuples():
        forces = [row.Nx * m, row.Ny * m, row.Nxy * m, row.Mx, row.My, row.Mxy, -row.Qx * m, -row.Qy * m]
        areas.append([row.element, 9, *case(row), *(value / kn for value in forces)])
    return {"Element Forces - Frames": frames, "Element Forces - Area Shells": areas}


def sap_book(folder, bars, shells):
    tables = _csi_tables(bars, shells, "Kip", "in", KIP, INCH)
    return entries(
        write_book(folder / "sap.xlsx", {name: [[f"TABLE:  {name}"], *rows] for name, rows in tables.items()})
    )


def etabs_csv(folder, bars, shells):
    """Older ETABS: one column for the case and its step, and both tables in one file."""
    rows = []
    for name, (header, units, *body) in _csi_tables(bars, shells, "tonf", "m", TONNE, 1).items():
        rows += [[f"TABLE:  {name}"], ["Story", "Unique Name", header[1], "Load Case/Combo", *header[5:]]]
        rows.append(["", "", units[1].replace("Text", ""), "", *units[5:]])
        rows += [["Story1", *row[:2], f"{row[2]} {row[4]}".strip(), *row[5:]] for row in body] + [[]]
    return entries(write_text(folder / "etabs.csv", rows, ","))


def sap_print(folder, bars, shells):
    """The shells' table is too wide for the page, and comes in two parts."""
    frames, areas = _csi_tables(bars, shells, "KN", "m", 1, 1).values()
    tables = {"Element Forces - Frames": frames, "Joint Reactions": [["Joint", "F1"], ["", "KN"], [1, 2.0]]}
    tables["Element Forces - Area Shells, Part 1 of 2"] = [row[:9] for row in areas]
    tables["Element Forces - Area Shells, Part 2 of 2"] = [row[:3] + row[4:5] + row[9:] for row in areas]
    lines = ["SAP2000 v16.1.1    5/1/14 0:03:45"]
    for name, rows in tables.items():
        lines += ["", f"Table:  {name}", "", *("".join(f"{cell!s:>12}" for cell in row) for row in rows)]
    (folder / "sap.txt").write_text("\n".join(lines).replace("Text", "    "), encoding="utf-8")
    return entries(folder / "sap.txt")


def sap_s2k(folder, bars, shells):
    lines = ['TABLE:  "PROGRAM CONTROL"', '   ProgramName=SAP2000   CurrUnits="N, mm, C"', ""]
    for name, (header, _, *body) in _csi_tables(bars, shells, "N", "mm", 1e-3, 1e-3).items():
        lines.append(f'TABLE:  "{name.upper()}"')
        for row in body:
            fields = [f"{key}={value}".replace(".", ",") for key, value in zip(header, row, strict=True) if value != ""]
            lines += ["   " + "   ".join(fields[:7]) + " _", "        " + "   ".join(fields[7:])]
    (folder / "sap.s2k").write_text("\n".join([*lines, "", "END TABLE DATA"]), encoding="utf-8")
    return entries(folder / "sap.s2k")


def _end_actions(bars):
    """Fx, Fy, Fz, Mx, My, Mz that the node applies. At the start +Fx compresses, +My stretches −z and +Mz +y."""
    bars = bars.sort_values(["element", "number", "station"])
    actions = bars[["N", "Qy", "Qz", "Mx", "My", "Mz"]].to_numpy() * [-1, 1, 1, 1, 1, 1]
    return bars, actions * np.where(bars["station"] == 1, 1, -1)[:, None]


def _staad_rows(bars, scale):
    bars, actions = _end_actions(bars)
    for row, forces in zip(bars.itertuples(), (actions / scale).tolist(), strict=True):
        start = row.station == 1
        yield [row.element if start and row.number == 1 else "", row.number if start else "", 9 - row.station, *forces]


def staad_book(folder, bars, shells):
    header = ["Beam", "L/C", "Node", "Fx kip", "Fy kip", "Fz kip", "Mx kip-ft", "My kip-ft", "Mz kip-ft"]
    rows = [header, *_staad_rows(bars, [KIP] * 3 + [KIP * FOOT] * 3)]
    return entries(write_book(folder / "staad.xlsx", {"Sheet1": rows}), rename=NUMBERED) + own(folder, bars, shells)[1:]


def staad_listing(folder, bars, shells):
    page = ["  STAAD SPACE        -- PAGE NO.    4", "  MEMBER END FORCES    STRUCTURE TYPE = SPACE"]
    page += [
        "  ALL UNITS ARE -- KN   METE     (LOCAL )",
        "  MEMBER  LOAD  JT  AXIAL  SHEAR-Y  SHEAR-Z  TORSION  MOM-Y  MOM-Z",
    ]
    rows = ["".join(f"{cell!s:>12}" for cell in row) for row in _staad_rows(bars, 1)]
    lines = [*page, *rows[:12], *page, *rows[12:], "  ***** END OF LATEST ANALYSIS RESULT *****", "  1  1  0.1  0.2"]
    (folder / "staad.anl").write_text("\n".join(lines), encoding="utf-8")
    return entries(folder / "staad.anl", rename=NUMBERED) + own(folder, bars, shells)[1:]


def _recorded(bars, shells):
    """A row for each case of the beams' end actions, and of four like Gauss points a shell. +m11 stretches the top."""
    bars, actions = _end_actions(bars)
    resultants = np.tile(shells[SHELL].to_numpy() * [1, 1, 1, -1, -1, -1, -1, -1], 4)
    return [
        [values[rows["number"] == number].ravel().tolist() for number in range(1, 6)]
        for rows, values in ((bars, actions), (shells, resultants))
    ]


def opensees_plain(folder, bars, shells):
    found = []
    for name, rows, steps in zip(("bars", "shells"), (bars, shells), _recorded(bars, shells), strict=True):
        path = write_text(folder / f"{name}.out", [[time, *step] for time, step in enumerate(steps, 1)], " ")
        tags = rows["element"].unique().tolist()
        found += entries(path, elements=tags, force_unit="kN", length_unit="m", rename=NUMBERED)
    return found


def opensees_xml(folder, bars, shells):
    ends = [f"{name}_{end}" for end in (1, 2) for name in ("N", "Vy", "Vz", "T", "My", "Mz")]
    parts = ["<OpenSees><TimeOutput><ResponseType>time</ResponseType></TimeOutput>"]
    for rows, names in ((bars, ends), (shells, ["p11", "p22", "p12", "m11", "m22", "m12", "q1", "q2"] * 4)):
        responses = "".join(f"<ResponseType>{name}</ResponseType>" for name in names)
        parts += [f'<ElementOutput eleTag="{tag}">{responses}</ElementOutput>' for tag in rows["element"].unique()]
    steps = enumerate(zip(*_recorded(bars, shells), strict=True), 1)
    parts += [
        "<Data>",
        *(" ".join(map(str, [time, *one, *other])) for time, (one, other) in steps),
        "</Data></OpenSees>",
    ]
    (folder / "recorder.xml").write_text("\n".join(parts), encoding="utf-8")
    return entries(folder / "recorder.xml", force_unit="kN", length_unit="m", rename=NUMBERED)


def robot(folder, bars, shells):
    """Through a column map: compression is positive, and one column holds all three labels."""
    rows = [["Bar/Node/Case", "FX (kN)", "FY (kN)", "FZ (kN)", "MX (kNm)", "MY (kNm)", "MZ (kNm)"]]
    rows += [[f"{r.element}/ {r.station}/ {r.case}", -r.N, r.Qy, r.Qz, r.Mx, r.My, r.Mz] for r in bars.itertuples()]
    columns = dict.fromkeys(["element", "station", "case"], "Bar/Node/Case")
    columns |= {"N": "FX", "Qy": "FY", "Qz": "FZ", "Mx": "MX", "My": "MY (kNm)", "Mz": "MZ"}
    path = write_text(folder / "robot.csv", rows, encoding="utf-16", mark=",")
    return entries(path, columns=columns, signs={"N": -1}) + own(folder, bars, shells)[1:]


def rfem(folder, bars, shells):
    """Through a column map by position: a sheet for each case, and +My stretches +z and +Mz −y."""
    sheets = {
        case: [["Member", "Location", "Forces", "", "", "Moments"], ["No.", "x", "N", "Vy", "Vz"]] for case in CASES
    }
    for r in bars.itertuples():
        forces = [r.N, -r.Qy, -r.Qz, -100 * r.Mx, -100 * r.My, -100 * r.Mz]
        sheets[r.case].append([r.element if r.station == 1 else "", r.station, *forces])
    columns = dict(zip(["element", "station", "N", "Qy", "Qz", "Mx", "My", "Mz"], range(1, 9), strict=True))
    keys = {"columns": columns, "signs": dict.fromkeys(BAR[1:], -1), "force_unit": "kN", "length_unit": "cm"}
    return entries(write_book(folder / "rfem.xlsx", sheets), fill_down=True, **keys) + own(folder, bars, shells)[1:]


WRITERS = {
    "own csv": own,
    "own xlsx": lambda *given: own(*given, ".xlsx"),
    "own parquet": lambda *given: own(*given, ".parquet"),
    "lira xls ru": lira_book,
    "lira xlsx en": lambda *given: lira_book(*given, "en", ".xlsx"),
    "lira csv uk": lira_csv,
    "lira html": lira_html,
    "scad": scad,
    "sap2000 workbook": sap_book,
    "sap2000 print": sap_print,
    "sap2000 s2k": sap_s2k,
    "etabs csv": etabs_csv,
    "staad workbook": staad_book,
    "staad listing": staad_listing,
    "opensees plain": opensees_plain,
    "opensees xml": opensees_xml,
    "robot map": robot,
    "rfem map": rfem,
}
