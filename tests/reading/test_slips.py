"""A value is either understood or named in a message."""

import pytest
from pytest import approx
from support import DATA

import optiprop

SHIP = DATA / "near_misses" / "ship.yaml"
HEADER = "name,length [km],depth [m]\n"
FOUR = HEADER + "A,10,4\nB,22,5\nC,15,4\nD,25,6\n"
USGS = "agency_cd\tsite_no\tdatetime\t{0}_00065\n5s\t15s\t20d\t14n\nUSGS\t{0}\t2020-01-01\t{0}\n"


def told(match):
    return pytest.warns(optiprop.OptipropWarning, match=match)


def refused(match):
    return pytest.raises(optiprop.InputError, match=match)


def dated(*levels):
    return "date;level [cm]\n" + "".join(f"2020-01-{k:02};{level}\n" for k, level in enumerate(levels, 1))


@pytest.fixture
def file(tmp_path):
    def write(text):
        (tmp_path / "table.csv").write_text(text, encoding="utf-8")
        return str(tmp_path / "table.csv")

    return write


@pytest.fixture
def legs(file):
    return lambda text: optiprop.load_study(SHIP, {"waterway": {"legs": file(text)}}).inputs.waterway.legs


@pytest.fixture
def levels(file):
    def read(text, **keys):
        gauge = {"file": file(text), "depth_at_zero": 1.13, **keys}
        return list(optiprop.load_study(SHIP, {"waterway.gauge": gauge}).gauge.daily_levels)

    return read


@pytest.mark.parametrize(
    ("text", "kilometres", "message"),
    [
        (HEADER + "#1,10,4\n#2 Waal,20,5\n3,15,4\n", [15], "csv:2: .*comment.*line 3"),
        ("length [km],depth [m NAP]\n10,4\n", [10], "'NAP' is not taken into account"),
        (FOUR + ",40,5\n", [10, 22, 15, 25], "csv:6: is the total"),
        (FOUR + "C+D,40,5\n", [10, 22, 15, 25], "csv:6: is the total"),
        (FOUR + "Main,40,5\n", [10, 22, 15, 25, 40], "csv:6: .*remove it if"),
        (FOUR.replace("C,", "Rhine,32,4.7\nC,") + "Main,40,5.2\nTotal,72,5\n", [10, 22, 15, 25], "subtotal"),
        (FOUR + "Total,90,5\n", [10, 22, 15, 25], "total of 90 km, but the legs make 72 km"),
        (FOUR + "Min,10,4\nMax,25,6\nØ,18,4.75\n", [10, 22, 15, 25], "statistic"),
        (FOUR + "Max,7,6\n", [10, 22, 15, 25, 7], "so it counts"),
    ],
)
def test_legs_with_a_warning(legs, text, kilometres, message):
    with told(message):
        assert [leg.length / 1e3 for leg in legs(text)] == kilometres


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("length [km],depth [m below keel]\n10,3\n", "not the water depth"),
        ("length,depth\nkm,ft below keel\n10,10\n", "not the water depth"),
        ('length [km];depth;name\n12;4,5;"Oude Maas\n24;5;B\n24;5;"C"\n7;5;D\n', "csv:2: opens a quotation"),
        ("length [m];depth\n12.500;4.5\n8500;5\n", "write 12500 for thousands"),
        ("length [km],depth,wait [min]\n12,4,45:00\n", "write 45 min for minutes"),
    ],
)
def test_legs_refused(legs, text, message):
    with refused(message):
        legs(text)


@pytest.mark.filterwarnings("error::optiprop.errors.OptipropWarning")
def test_legs_understood(legs):
    assert legs("length [km],depth,wait [mm:ss]\n12,4,45:30\n")[0].wait == 2730
    assert legs("length [km];depth\n1.333;4.5\n300;5\n")[0].length == 1333
    assert len(legs(HEADER + '# surveyed in May, 2020\n"Oude\nMaas, north",12,4\nB,7,5\n')) == 2


@pytest.mark.parametrize(("width", "metres"), [("1,200 ft", 365.76), ("1.000 m", 1000), ("22.500 m", 22.5)])
def test_widths(width, metres):
    assert optiprop.load_study(SHIP, {"waterway.width": width}).inputs.waterway.width == approx(metres)


def test_a_margin_written_as_a_factor():
    with told("adds 115 %.*write 15 %"):
        optiprop.load_study(SHIP, {"operation.service_margin": 1.15})


def test_an_unused_column_of_an_open_water_table(file):
    table = file("J,KT,KTN,10KQ\n0,0.32,0.08,0.55\n0.4,0.2,0.05,0.39\n0.8,0.07,0.02,0.17\n")
    with told("not used: the column 'KTN'"):
        optiprop.load_study(SHIP, {"propeller.series": "measured", "propeller.open_water": table})


@pytest.mark.parametrize("key", ["flood_mark", "reference_level"])
def test_a_mark_in_the_unit_of_the_file(levels, key):
    with refused(f"{key} is 640 m.*640 cm"):
        levels(dated(200), **{key: 640})
    with told(f"{key} is 640 m"):
        levels(dated(200), **{key: "640 m"})
    assert levels(dated(200), **{key: 6.4}) == [2]


@pytest.mark.parametrize("code", [-99, 999])
def test_codes_that_could_be_levels(levels, code):
    with told(f"marked '{code}'"):
        assert levels(dated(200, code, code, 210, code)) == approx([2, 2.1])
    with told("csv:3: .*far from those around it"):
        assert levels(dated(200, code, 210))[1] == approx(code / 100)
    assert levels(dated(code - 20, code, code - 5))[1] == approx(code / 100)


def test_a_gauge_is_one_series_of_levels(levels):
    with refused("csv:4: .*unit changes"):
        levels(dated(208, 209, 2.1, 2.11))
    with told("csv:4: repeats the header"):
        levels(dated(200) + "# Maxau\n" + dated(500).replace("-01-", "-02-"))
    with refused("'N' is not a known name for a water level"):
        levels("#SANR1|*|CNAMEN|*|CUNITmm|*|\n20200101000000 10\n")
    with refused(r"station \('7', '8'\)"):
        levels(USGS.format(7) + USGS.format(8))
    assert levels(USGS.format(7) + USGS.format(8), station="8") == approx([8 * 0.3048])
    assert levels(dated(200, 210) + "Mittel;205\nMax;210\n") == approx([2, 2.1])
