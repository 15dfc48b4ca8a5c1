"""The design storm, and its files for runoff models."""

from dataclasses import replace

import pandas as pd

from engine.records.fine_rain import duration_label
from engine.storms.design_storms import PATTERNS, Storm
from engine.storms.exports import SWMM_FILE, hec_hms_table, swmm_gauge_line, swmm_rain_file
from farin.blocks import Block, Chart, Code, Details, Downloads, Format, Note, Table, Text
from farin.rounding import year_period
from farin.study import Study
from farin.topics.storms.charts import storm_chart
from farin.topics.storms.choice import Storms


def _files(storm: Storm, label: str = "", stem: str = "storm") -> Downloads:
    return Downloads(
        {
            f"SWMM rain file{label}": (SWMM_FILE.replace("storm", stem), lambda: swmm_rain_file(storm).encode()),
            f"HEC-HMS table{label}": (f"{stem}-hec-hms.csv", lambda: hec_hms_table(storm).encode()),
        }
    )


def design_storm(study: Study) -> list[Block]:
    found, settings = Storms(study), study.settings
    storm, factor = found.storm, found.allowance
    depths, pattern = storm.depths, PATTERNS[settings.storm_pattern]
    text = (
        f"The {'' if found.is_measured else 'assumed '}{year_period(found.period)} storm of "
        f"{duration_label(settings.storm_minutes)} brings {depths.sum():.1f} mm, of which {depths.max():.1f} mm "
        "fall in "
        f"the wettest {duration_label(storm.step)}."
    )
    columns = {"From (minutes)": depths.index, "Depth (mm)": depths, "Intensity (mm/h)": depths * 60 / storm.step}
    files = [_files(storm)]
    if factor:
        columns["With your allowance (mm)"] = factor * depths
        files.append(_files(replace(storm, depths=factor * depths), ", with the allowance", "storm-with-allowance"))
    formats: dict[str, Format] = {"Depth (mm)": 2, "Intensity (mm/h)": 1, "With your allowance (mm)": 2}
    how = (
        "SWMM needs the lines below in its input file, and a run that starts on 1 January 2000. In HEC-HMS, paste the "
        "depths into a precipitation gage of incremental millimetres."
    )
    return [
        Text(text),
        *(Note(note, "info") for note in storm.notes),
        Chart(f"{pattern} storm", storm_chart(storm, factor)),
        *files,
        Text(how, small=True),
        Code(swmm_gauge_line(storm)),
        Details(
            "The storm, step by step", [Table("Design storm", pd.DataFrame(columns).reset_index(drop=True), formats)]
        ),
    ]
