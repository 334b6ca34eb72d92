"""Made-up records in the layouts of gauge services."""

import pytest
from pytest import approx
from support import DATA

import optiprop

DAILY = '"{}";"WSA";"RHEIN";"TEST";"257";"W_O";"cm";"XXX,XXX";"XX.XX.XXXX";"XX:XX";"PNP";"67,669"\n'
LONG = "date;station;parameter;unit;value\n2020-01-01;A;W;cm;100\n2020-01-01;B;W;m;2\n2020-01-01;A;Q;m3/s;800\n"
ZRXP = "#SNAME{}|*|CNAMEW|*|CUNITcm|*|RINVAL-1|*|\n#LAYOUT(timestamp,value,status)|*|\n20200101000000 {} 200\n"
USGS = (
    "# U.S. Geological Survey\n# 1 00060 Discharge, cubic feet per second\n# 2 00065 Gage height, feet\n"
    "agency_cd\tsite_no\tdatetime\ttz_cd\t1_00060\t1_00060_cd\t2_00065\t2_00065_cd\n5s\t15s\t20d\t6s\t14n\t10s\t14n\t10s\n"
    "USGS\t1\t2020-01-01 00:00\tCST\t900\tA\t10.00\tA\nUSGS\t1\t2020-01-01 00:15\tCST\tIce\tA\tIce\tA\n"
)
CM = {"unit": "cm"}


@pytest.fixture
def levels(tmp_path):
    def read(text, settings):
        (tmp_path / "gauge.txt").write_text(text, encoding="utf-8")
        gauge = {"file": str(tmp_path / "gauge.txt"), "depth_at_zero": 1, **settings}
        return optiprop.load_study(DATA / "near_misses" / "ship.yaml", {"waterway.gauge": gauge}).gauge.daily_levels

    return read


@pytest.mark.parametrize(
    ("text", "settings", "meant"),
    [
        (
            DAILY.format("09.10.2018")
            + '"00:15";"139"\n"00:30";"XXX,XXX"\n"24:00";"141"\n'
            + DAILY.format("10.10.2018")
            + '"00:15";"150,5"\n',
            {},
            [1.4, 1.505],
        ),
        ("timestamp;value\n2018-10-28 02:15;100\n2018-10-28 02:15;102\n", CM, [1.01]),
        ("timestamp;value\n2018-10-22 02:15;100\n2018-10-22 02:15;100\n2018-10-22 03:15;106\n", CM, [1.03]),
        ('{"unit": "cm", "measurements": [{"timestamp": "2020-01-01T00:00:00+01:00", "value": 1.125}]}', {}, [0.01125]),
        (
            "MEETPUNT_IDENTIFICATIE;GROOTHEID_CODE;EENHEID_CODE;"
            "WAARNEMINGDATUM;WAARNEMINGTIJD (MET/CET);NUMERIEKEWAARDE\n"
            "A;WATHTE;cm;01-02-1990;08:00:00;628\nA;WATHTE;cm;01-02-1990;09:00:00;630\n"
            "A;WATHTE;cm;01-02-1990;10:00:00;999999999\n",
            {},
            [6.29],
        ),
        ("Einheit:  [cm]\nWerte:\n02.01.1971 00:00:00   253,5\n03.01.1971 00:00:00   Lücke\n", {}, [2.535]),
        ("#ts_unitname;meter\n#Timestamp;Value;Quality Code\n2020-01-01T00:00:00.000+01:00;1,125;110\n", {}, [1.125]),
        (USGS, {}, [3.048]),
        ("Zeit;Kaub (Rhein)\n2020-01-01;139\n", CM, [1.39]),
        (LONG, {"station": "A", "quantity": "w"}, [1]),
        (LONG, {"station": "B"}, [2]),
        (LONG.replace("station", "wo"), {"station": "B", "columns": {"station": "wo"}}, [2]),
        (ZRXP.format("A", 100) + ZRXP.format("B", 200) + "20200102000000 -1.0 0\n", {"station": "B"}, [2]),
        ("date;level [cm]\n2020-01-01;985\n2020-01-02;-9.999\n# 2020-01-03;5\n2020-01-04;1.012\n", {}, [9.85, 10.12]),
    ],
    ids=lambda value: str(value)[:20],
)
def test_exports(levels, text, settings, meant):
    assert levels(text, settings) == approx(meant)


@pytest.mark.parametrize(
    ("text", "settings", "cause"),
    [
        (LONG, {}, "more than one station"),
        (LONG, {"station": "C"}, "has no station 'C'; it has 'A', 'B'"),
        (LONG, {"quantity": "Q"}, "is a discharge"),
        (LONG, {"station": "B", **CM}, "is in m, but the study says cm"),
        (ZRXP.format("A", 100) + ZRXP.format("B", 200), {}, "more than one station"),
        (ZRXP.format("A", 100).replace("cm", "m³/s"), CM, "is a discharge"),
        (USGS, {"unit": "ft", "columns": {"level": "1_00060"}}, "is a discharge"),
        ("Einheit:;[m³/s]\nWerte:\n02.01.1971 00:00:00;253\n", CM, "is a discharge"),
        ("# Abfluss\ntimestamp;value\n2020-01-01;780\n", CM, "is a discharge"),
        ("Abflüsse\nTage;2018\n0;500\n100;900\n364;3000\n", CM, "is a discharge"),
        ("timestamp,Q\n2020-01-01,780\n", CM, "is a discharge"),
        ("date;level\n2020-01-01;100\n2020-01-01;200\n", CM, "txt:3: gives 2 m for 2020-01-01, but line 2 gives 1 m"),
        ("date;level\n2020-01-01;100\n", {"station": "A", **CM}, "has no column in which to look"),
        ("date;level\n2020-01-01;1.012\n2020-01-02;1.140\n", CM, "ambiguous"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_is_not_one_series_of_levels(levels, text, settings, cause):
    with pytest.raises(optiprop.InputError, match=cause):
        levels(text, settings)
