"""The Drought page in Python."""

from engine.drought.spi import CLIP
from farin.study import Study
from farin.topics.drought.choice import Drought
from farin.views.scripts import call_of, engine_defaults


def lines(study: Study) -> list[str]:
    defaults = engine_defaults(study) | {"fit": "thom", "clip": CLIP, "zeros": "classic"}
    how = {"scale": study.settings.scale, "calendar": study.calendar, "completeness": study.completeness}
    call = call_of("engine.spi", "data", defaults=defaults, **how, **Drought(study).options)
    return [f"spi = {call}.table", f"print(spi[{study.station!r}].dropna())"]
