"""Example files to fill in. Their values are made up."""

TEMPLATES = {
    "daily-long.csv": (
        "Daily, a row per station and day",
        "station,date,rain (mm),tmax (°C),tmin (°C)\nA1,2001-01-01,0,8.5,-1.0\nA1,2001-01-02,12.4,6.0,1.5\n"
        "B2,2001-01-01,,9.0,0.5\nB2,2001-01-02,3.1,7.5,2.0\n",
    ),
    "daily-wide.csv": (
        "Daily, a column per station",
        "Daily rainfall (mm)\ndate,A1,B2\n2001-01-01,0,\n2001-01-02,12.4,3.1\n2001-01-03,0.6,0\n",
    ),
    "daily-solar-hijri.csv": (
        "Daily, Solar Hijri dates",
        "ایستگاه,تاریخ,بارش (mm)\nA1,1380/07/01,0\nA1,1380/07/02,12.4\nA1,1380/07/03,3.1\n",
    ),
    "monthly.csv": (
        "Monthly, a row per year",
        "Monthly rainfall (mm)\nstation,year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec\n"
        "A1,2001,61,48,55,40,22,4,0,1,6,28,47,58\n",
    ),
    "annual-maxima.csv": ("Annual maxima", "station,year,max rain (mm)\nA1,2001,48.2\nA1,2002,63.0\nA1,2003,39.5\n"),
    "stations.csv": (
        "Stations table",
        "station,name,lon,lat,elev\nA1,Upper gauge,48.52,36.66,1660\nB2,Lower gauge,48°55'E,36°20'N,1420\n",
    ),
}
