"""The words of station files, which no library lists. Month names come from Unicode's CLDR; see months.py."""

from engine.reading.cells.words import word_set

DATE = word_set(
    "date dates datum fecha data تاریخ datetime timestamp yyyymmdd aaaammjj aaaammdd yyyymm "
    "aaaamm jjjjmmtt dt tanggal tarih dato päivämäärä pvm дата ημερομηνία ngày 年月日 日付 日期 日時 날짜 일시 "
    "일자"
)
YEAR = word_set(
    "year years yr yyyy yy wy ano año anio année an annees jahr jjjj aaaa anno jaar سال anos años anni jahre 年 년 연도"
)
WATER = word_set("water wy hydrological hydro hidrologico hydrologique آبی زراعی")
MONTH = word_set("month months mon mo mn mth mnth mes mês mois monat mese maand ماه meses mesi 月 월")
DAY = word_set("day days dy dd dia día jour tag giorno dag روز tgl 日 일")
DAY_OF_YEAR = word_set("doy yday jday julian dayofyear")
TIME = word_set("time hour hr hh hhmm hora heure stunde zeit uhrzeit utc ساعت زمان ora 時 时 時刻 시각 시간")
MINUTE = word_set("minute minuto minutes")
STATION = word_set(
    "station stations stn sta staid stationid stid site gauge gage estación estação estacion "
    "posto poste ایستگاه wmo indicativo location pluviometro estaciones postos stazione estació "
    "stasiun istasyon stacja stanice станция messstelle meßstelle sensore 観測所 관측소 地点 지점 站点 測站 台站 "
    "站号"
)
IDENTIFIER = word_set(
    "id code codigo código cod no nr num number numero nummer کد شماره codice kod kode 番号 記号 번호"
)
NAME = word_set("name nombre nome nom stationsname stationname نام naam namn navn nama nazwa 名 명 名称 站名")
LATITUDE = word_set("lat latitude latitud breite breitengrad geobreite عرض")
LONGITUDE = word_set("lon long lng longitude longitud länge laenge längengrad geolaenge طول")
ELEVATION = word_set(
    "elev elevation alt alti altitude altitud elevación höhe hoehe stationshoehe stationshöhe masl ارتفاع amsl quota"
)
ELEMENT = word_set("element elem variable parameter param datatype elemento paramètre متغیر پارامتر")
UNIT = word_set("unit units unidad unidade unité einheit واحد")
QUALITY = word_set(
    "flag flags qflag mflag sflag quality qual qc qcode qualité qualität calidad qualidade کیفیت "
    "qa kvalitet kwaliteit prüfstatus estimated symbol sym completeness aprobacion 品質"
)
# Beside a word such as "id", these may be part of a station's column.
FLAG = word_set(
    "attributes qn status statut qualification méthode continuité grade approval cd eor souid remark remarks comment "
    "comments note notes source توضیحات"
)
ROW_NUMBER = word_set("unnamed index row ردیف")
VALUE = word_set(
    "value values val valor valeur wert amount obs data مقدار میزان valore waarde verdi värde hodnota nilai"
)

RAIN = word_set(
    "prcp precip precipitation precipitations prec preci pcp ppt pr prcptot prectot prectotcorr "
    "rr rrr rsk rs rd precipitación precipitaciones precipitação precipitacao niederschlag "
    "niederschlagshöhe niederschlagshoehe niederschlagsmenge neerslag precipitazione nederbörd "
    "nederbördsmängd nedbør بارش بارندگی precipitazioni precipitació precipitatii sademäärä opad "
    "opady srážky zrážky csapadék padavine oborina осадки осадков опади yağış yagış βροχόπτωση "
    "أمطار هطول 降水量 降水 강수량 강수"
)
LIQUID_RAIN = word_set(
    "rain rainfall rf lluvia lluvias chuva chuvas pluie pluies regen pioggia pluviométrie باران p "
    "pp rx rainfalls pluja piogge hujan mưa 降雨量 降雨 雨量 강우량"
)
TEMPERATURE = word_set(
    "temp temperature temperatura temperatur lufttemperatur température t tt دما دمای حرارت "
    "temperatures temperatuur teplota lämpötila sıcaklık suhu температура 気温 气温 氣溫 기온"
)
HIGHEST = word_set(
    "max maximum maxima máxima máximo maximale maxi high highest peak حداکثر بیشینه ماکزیمم "
    "maximos maximas massima massimo maks maksimum peaks 最高 最大 최고 최대"
)
LOWEST = word_set(
    "min minimum minima mínima mínimo minimale mini low lowest حداقل کمینه مینیمم minimos minimas 最低 最小 최저"
)
WIND = word_set(
    "wind windspeed viento vento vent windgeschwindigkeit windgeschw باد awnd wdsp ws ff ffm fm "
    "fg velmedia angin rüzgar 風速 风速 풍속"
)
GUST = word_set("gust gusts racha rajada rafale böe windspitze fx fxx تندباد")
FLOW = word_set(
    "flow flows streamflow discharge q qmax caudal vazão vazao débit abfluss durchfluss دبی ابدهی "
    "streamflows discharges caudales gasto gastos vazões débits portata portate cabal debiet "
    "afvoer vattenföring vannføring virtaama przepływ průtok vízhozam debi расход 流量 유량"
)
TEMPERATURE_CODES = {
    **dict.fromkeys(word_set("tmax tx txk tasmax maxt maxtp maxtemp tempmax höchsttemperatur"), "tmax"),
    **dict.fromkeys(word_set("tmin tn tnk tasmin mint mintp mintemp tempmin tiefsttemperatur"), "tmin"),
    **dict.fromkeys(word_set("tmean tavg tave tmed tmedia tmoy tm tmk tg tas"), "tmean"),
}
OTHER_MEASURED = word_set(
    "snow snowfall snwd nieve neve neige schnee برف humidity rh humedad umidade humidité feuchte رطوبت pressure "
    "presión pressão pression luftdruck فشار evap evaporation evaporación evaporação verdunstung et eto pet تبخیر "
    "radiation sunshine sun cloud soil dew dewpoint direction dir richtung dirección جهت level stage nivel niveau "
    "pegel wasserstand livello cota تراز 水位 수위 降雪 積雪 적설 湿度 습도 日照 일조 気圧 蒸発 蒸发 風向 풍향"
)
# A column with one of these is a quantity of its own, even beside a word for rain or temperature.
OTHER_QUANTITY = OTHER_MEASURED | word_set(
    "spi index anomaly count days dias hours probability duration intensity type form apparent soi nao ao enso"
)
SUMMARY = word_set(
    "total totals totale totaux sum suma soma somme summe gesamt annual anual annuel jahressumme "
    "mean average avg media média moyenne mittel mittelwert promedio median std sd stdev count "
    "جمع مجموع سالانه سالیانه میانگین متوسط ave avrg prom moy medio medias totaal jumlah rerata "
    "toplam ortalama razem итого сумма среднее 合計 合计 합계 平均 평균 moyen"
)
# Words that qualify a column's name without making it another thing.
FILLER = SUMMARY | VALUE | HIGHEST | LOWEST | word_set(
    "daily monthly yearly hourly day month year h hr of the de del la du des do da der a in en em depth height "
    "air speed spd velocidad velocidade vitesse hauteur altura diaria diario journalière quotidienne täglich "
    "tages mensual mensal mensuelle observed measured corrected accumulated acumulada cumul va am ams series "
    "روزانه ماهانه ماهیانه ساعته سرعت درجه هوا mm cm m s ms inch inches millimetres millimeters tenths c f k deg "
    "degc degf celsius fahrenheit cfs cms kmh km mph kt knots میلیمتر میلی متر acum acumulado aire inst horas "
    "cumulato cumulata giornaliera harian bulanan curah günlük 日 일 の"
)  # fmt: skip

MISSING_WORDS = frozenset({
    "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", "missing", "m", "nd", "n/d", "n.d.", "s/d", "sd", "nr",
    "mq", "k.a.", "nodata", "no data", "nulo", "falta", "x", "?", "ندارد", "نامعلوم", "فاقد آمار", "lücke",
    "luecke", "fehlwert", "欠測",
})  # fmt: skip
TRACE_WORDS = frozenset({"t", "tr", "tr.", "trace", "traces", "traza", "traço", "ip", "spur", "ناچیز", "جزئی"})
