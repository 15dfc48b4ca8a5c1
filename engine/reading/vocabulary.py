"""The words of station files in English, Persian, Spanish, Portuguese, French and German, and common agency codes."""

import re
import unicodedata
from functools import lru_cache

from engine.records.calendars import Calendar

PLAIN_DIGITS = str.maketrans(
    "۰۱۲۳۴۵۶۷۸۹٠١٢٣٤٥٦٧٨٩０１２３４５６７８９．－٫٬،−–\u00a0\u202f\u2009’", "0123456789" * 3 + ".-.',--   '"
)
_ONE_SPELLING = str.maketrans({"ي": "ی", "ى": "ی", "ك": "ک", "ة": "ه", "\u200c": " ", "ـ": "", "ß": "ss"})


@lru_cache(maxsize=4096)
def tokens(text: str) -> tuple[str, ...]:
    """Lower-case words and numbers without accents or punctuation.

    >>> tokens("Précipitation_24h"), tokens("EstacaoCodigo")
    (('precipitation', '24', 'h'), ('estacao', 'codigo'))
    """
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z]|ID\b)", " ", text[:300]).translate(PLAIN_DIGITS)
    bare = "".join(c for c in unicodedata.normalize("NFKD", spaced.casefold()) if not unicodedata.combining(c))
    return tuple(re.findall(r"[^\W\d_]+|\d+", bare.translate(_ONE_SPELLING)))


def _set(words: str) -> frozenset[str]:
    return frozenset(token for word in words.split() for token in tokens(word))


DATE = _set("date dates datum fecha data تاریخ datetime timestamp yyyymmdd aaaammjj aaaammdd yyyymm aaaamm jjjjmmtt dt")
YEAR = _set("year years yr yyyy yy wy ano año anio année an annees jahr jjjj aaaa anno jaar سال")
WATER = _set("water wy hydrological hydro hidrologico hydrologique آبی زراعی")
MONTH = _set("month months mon mo mn mth mnth mes mês mois monat mese maand ماه")
DAY = _set("day days dy dd dia día jour tag giorno dag روز")
DAY_OF_YEAR = _set("doy yday jday julian dayofyear")
TIME = _set("time hour hr hh hhmm hora heure stunde zeit uhrzeit utc ساعت زمان")
MINUTE = _set("minute minuto minutes")
STATION = _set(
    "station stations stn sta staid stationid stid site gauge gage estación estação estacion posto poste ایستگاه wmo "
    "indicativo location pluviometro"
)
IDENTIFIER = _set("id code codigo código cod no nr num number numero nummer کد شماره")
NAME = _set("name nombre nome nom stationsname stationname نام")
LATITUDE = _set("lat latitude latitud breite breitengrad geobreite عرض")
LONGITUDE = _set("lon long lng longitude longitud länge laenge längengrad geolaenge طول")
ELEVATION = _set("elev elevation alt alti altitude altitud elevación höhe hoehe stationshoehe stationshöhe masl ارتفاع")
ELEMENT = _set("element elem variable parameter param datatype elemento paramètre متغیر پارامتر")
UNIT = _set("unit units unidad unidade unité einheit واحد")
QUALITY = _set("flag flags qflag mflag sflag quality qual qc qcode qualité qualität calidad qualidade کیفیت")
# Beside a word such as "id", these may be part of a station's column.
FLAG = _set("attributes qn status cd eor souid remark remarks comment comments note notes source توضیحات")
ROW_NUMBER = _set("unnamed index row ردیف")
VALUE = _set("value values val valor valeur wert amount obs data مقدار میزان")

RAIN = _set(
    "prcp precip precipitation precipitations prec preci pcp ppt pr prcptot prectot prectotcorr rr rrr rsk rs rd "
    "precipitación precipitaciones precipitação precipitacao niederschlag niederschlagshöhe niederschlagshoehe "
    "niederschlagsmenge neerslag precipitazione nederbörd nederbördsmängd nedbør بارش بارندگی"
)
LIQUID_RAIN = _set("rain rainfall rf lluvia lluvias chuva chuvas pluie pluies regen pioggia pluviométrie باران p pp rx")
TEMPERATURE = _set("temp temperature temperatura temperatur lufttemperatur température t tt دما دمای حرارت")
HIGHEST = _set("max maximum maxima máxima máximo maximale maxi high highest peak حداکثر بیشینه ماکزیمم")
LOWEST = _set("min minimum minima mínima mínimo minimale mini low lowest حداقل کمینه مینیمم")
WIND = _set("wind windspeed viento vento vent windgeschwindigkeit windgeschw باد awnd wdsp ws ff ffm fm fg velmedia")
GUST = _set("gust gusts racha rajada rafale böe windspitze fx fxx تندباد")
FLOW = _set("flow flows streamflow discharge q qmax caudal vazão vazao débit abfluss durchfluss دبی ابدهی")
TEMPERATURE_CODES = {
    **dict.fromkeys(_set("tmax tx txk tasmax maxt maxtp maxtemp tempmax höchsttemperatur"), "tmax"),
    **dict.fromkeys(_set("tmin tn tnk tasmin mint mintp mintemp tempmin tiefsttemperatur"), "tmin"),
    **dict.fromkeys(_set("tmean tavg tave tmed tmedia tmoy tm tmk tg tas"), "tmean"),
}
# A column with one of these is a quantity of its own, even beside a word for rain or temperature.
OTHER_QUANTITY = _set(
    "snow snwd nieve neve neige schnee برف humidity rh humedad umidade humidité feuchte رطوبت pressure presión pressão "
    "pression luftdruck فشار evap evaporation et eto pet تبخیر radiation sunshine sun cloud soil dew "
    "dewpoint direction "
    "dir richtung dirección جهت level stage nivel niveau pegel cota تراز spi index anomaly count days dias hours "
    "probability duration intensity type form apparent soi nao ao enso"
)
SUMMARY = _set(
    "total totals totale totaux sum suma soma somme summe gesamt annual anual annuel jahressumme mean "
    "average avg media "
    "média moyenne mittel mittelwert promedio median std sd stdev count جمع مجموع سالانه سالیانه میانگین متوسط"
)
# Words that qualify a column's name without making it another thing.
FILLER = SUMMARY | VALUE | HIGHEST | LOWEST | _set(
    "daily monthly yearly hourly day month year h hr of the de del la du des do da der a in en em depth "
    "height air speed "
    "spd velocidad velocidade vitesse hauteur altura diaria diario journalière quotidienne täglich tages "
    "mensual mensal "
    "mensuelle observed measured corrected accumulated acumulada cumul va am ams series روزانه ماهانه "
    "ماهیانه ساعته سرعت "
    "درجه هوا mm cm m s ms inch inches millimetres millimeters tenths c f k deg degc degf celsius fahrenheit "
    "cfs cms kmh km "
    "mph kt knots میلیمتر میلی متر"
)  # fmt: skip

MISSING_WORDS = frozenset({
    "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", "missing", "m", "nd", "n/d", "n.d.", "s/d", "sd", "nr",
    "mq", "k.a.", "nodata", "no data", "nulo", "falta", "x", "?", "ندارد", "نامعلوم", "فاقد آمار",
})  # fmt: skip
TRACE_WORDS = frozenset({"t", "tr", "tr.", "trace", "traces", "traza", "traço", "ip", "spur", "ناچیز", "جزئی"})

_MONTHS: dict[Calendar, str] = {
    "gregorian": """
        january jan enero ene janeiro janvier janv januar jän ژانویه
        february feb febrero fevereiro fev février févr februar فوریه
        march mar marzo março mars märz mär mrz maerz مارس
        april apr abril abr avril avr آوریل
        may mayo maio mai مه می
        june jun junio junho juin juni ژوئن
        july jul julio julho juillet juil juli ژوئیه جولای
        august aug agosto ago août aou اوت آگوست
        september sep sept septiembre setiembre setembro set septembre سپتامبر
        october oct octubre outubro out octobre oktober okt اکتبر
        november nov noviembre novembro novembre نوامبر
        december dec diciembre dic dezembro dez décembre dezember دسامبر""",
    "solar_hijri": """
        فروردین farvardin far
        اردیبهشت ordibehesht ord
        خرداد khordad kho
        تیر tir
        مرداد امرداد mordad amordad mor
        شهریور shahrivar sha
        مهر mehr meh
        آبان aban aba
        آذر azar aza
        دی dey dei
        بهمن bahman bah
        اسفند esfand esf""",
}
MONTH_WORDS: dict[str, tuple[int, Calendar]] = {
    word: (number, calendar)
    for calendar, lines in _MONTHS.items()
    for number, line in enumerate(lines.strip().splitlines(), start=1)
    for word in _set(line)
}


def month_named(text: str) -> tuple[int, Calendar] | None:
    """The month that a cell or a column's name stands for, also beside a word such as "rain" or "mm"."""
    words = [word for word in tokens(text) if word not in FILLER | RAIN | LIQUID_RAIN | MONTH]
    return MONTH_WORDS.get(words[0]) if len(words) == 1 else None


def is_persian(text: str) -> bool:
    return bool(re.search("[\u0600-\u06ff]", text))
