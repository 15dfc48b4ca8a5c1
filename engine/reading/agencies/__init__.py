"""What no general rule can know about an agency's files: unstated units, and what its flags mean."""

from engine.reading.agencies import ana, canada, climdex, ecad, ghcn, gsod, knmi, usgs
from engine.reading.agencies.agency import NO_AGENCY, Agency
from engine.reading.table import Table

_RECOGNISERS = (gsod, ghcn, ecad, knmi, canada, usgs, ana, climdex)


def recognise(table: Table) -> Agency:
    return next(filter(None, (module.recognise(table) for module in _RECOGNISERS)), NO_AGENCY)
