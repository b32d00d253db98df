"""Made-up tables in the layouts that offices publish. Most hold the same four areas."""

import pytest

from tests.building import workbook
from tests.imports.reading import areas

FOUR = {"2019 North": 1234, "2019 South": 567, "2020 North": 1301, "2020 South": 598}
BY_SEASON = {
    "2020 North Wet": 1234,
    "2020 North Dry": 321,
    "2020 South Wet": 567,
    "2020 South Dry": 89,
}
BY_REGIME = {
    "2020 North irrigated": 1234,
    "2020 North rainfed": 321,
    "2020 South irrigated": 567,
    "2020 South rainfed": 89,
}

LAYOUTS_OF_FOUR = {
    "wide, with titles, numbering and footnotes": """
        Table 5.2 Harvested area of paddy by province
        (hectares)

        No.,Province,2019,2020*
        (1),(2),(3),(4)
        1,North 1),"1,234.0",1301 p
        2,South*,567,598
        ,Total,1801,1899

        * Preliminary
        Source: statistical yearbook 2021
    """,
    "long, among other measures and crops": """
        Area Code,Area,Element,Item,Year Code,Year,Unit,Value,Flag
        1,North,Area harvested,Rice,2019,2019,ha,1234,A
        1,North,Yield,Rice,2019,2019,kg/ha,4000,A
        1,North,Area harvested,Wheat,2019,2019,ha,99,A
        1,North,Area harvested,Quinoa,2019,2019,ha,98,A
        1,North,Area harvested,Rice,2020,2020,ha,1301,E
        2,South,Area harvested,Rice,2019,2019,ha,567,A
        2,South,Area harvested,Rice,2020,2020,ha,598,A
    """,
    "years down and provinces across": """
        Rice area (ha)
        Year;North;South;Total
        2019;1234;567;1801
        2020;1301;598;1899
    """,
    "years merged over measures": """
        ,2019,,,2020,,
        District,Area (ha),Production (t),Yield (t/ha),Area (ha),Production (t),Yield (t/ha)
        North,1234,5000,4.1,1301,5100,3.9
        South,567,2000,3.5,598,2100,3.5
    """,
    "measures merged over years, with a change and a mean": """
        Province,Production (tonnes),,Planted area (ha),,Harvested area (ha),,,
        ,2019,2020,2019,2020,2019,2020,% change,2019-2020 2018
        North,5000,5100,1300,1400,1234,1301,5.4,1267
        South,2000,2100,600,610,567,598,5.5,582
    """,
    "a table for each year": """
        Harvested area of rice, 2019
        Province;Area (ha)
        North;1234
        South;567

        Harvested area of rice, 2020
        Province;Area (ha)
        North;1301
        South;598
    """,
    "years as headings between the rows": """
        Province,Area (ha)
        2019
        North,1234
        South,567
        2020
        North,1301
        South,598
    """,
    "provinces merged down": """
        Province,Year,Area (ha)
        North,2019,1234
        ,2020,1301
        South,2019,567
        ,2020,598
    """,
    "years merged down, with a total for each": """
        Year,Province,Area (ha)
        2019,North,1234
        ,South,567
        ,Total,1801
        2020,North,1301
        ,South,598
        ,Total,1899
    """,
    "two halves side by side": """
        Area in hectares
        Province,2019,2020,,Province,2019,2020
        North,1234,1301,,South,567,598
    """,
    "a header that repeats on each page": """
        Area (ha),2019,2020
        North,1234,1301
        Area (ha),2019,2020
        South,567,598
    """,
    "thousands, with a decimal comma": """
        Diện tích lúa phân theo địa phương
        Đơn vị tính: Nghìn ha
        Địa phương;2019;Sơ bộ 2020
        CẢ NƯỚC;1,801;1,899
        North;1,234;1,3010
        South;0,567;0,598
    """,
    "Chinese years and units": """
        指标：稻谷播种面积(万亩)
        地区,2020年,2019年
        North,1.9515,1.851
        South,0.897,0.8505
    """,
    "Buddhist years, rai and Thai digits": """
        ปี,จังหวัด,เนื้อที่เก็บเกี่ยว (ไร่),ผลผลิต (ตัน)
        ๒๕๖๒,North,๗๗๑๒.๕,1
        2562,South,3543.75,2
        2563,North,8131.25,3
        2563,South,3737.5,4
    """,
    "crop years and square kilometres": """
        State,2019-20,2020-21
        North,12.34,13.01
        South,5.67,5.98
        All India,18.01,18.99
        Note: area in km²
    """,
    "the unit in a pair above the table": """
        Indicator:,Harvested area
        Unit:,'000 ha

        ,Y2019,Y2020
        North,1.234,1.301
        South,0.567,0.598
    """,
    "a column of totals over the years, and a total without a label": """
        Province (ha),2019,2020,Total
        North,1234,1301,2535
        South,567,598,1165
        ,1801,1899,3700
    """,
    "columns of larger regions, with subtotals": """
        Region,Province,Area 2019 (ha),Area 2020 (ha)
        Hills,North,1234,1301
        ,Subtotal,1234,1301
        Delta,South,567,598
        ,,567,598
        Total,,1801,1899
    """,
    "quarters and half-years beside the year": """
        Area (ha),2019,,,2020,,
        ,Semester 1,Semester 2,Annual,Jan-Jun,Jul-Dec,Jan-Dec
        North,1000,234,1234,1001,300,1301
        South,500,67,567,..,598,598
    """,
    "varieties with their total": """
        Province,Variety,2019,2020
        North,Local,1000,1001
        North,Hybrid,234,300
        North,Total,1234,1301
        South,Local,567,598
        South,Total,567,598
        Unit: ha
    """,
    "a sheet for each year": workbook(
        **{
            "2019": [["Province", "Area (ha)"], ["North", 1234], ["South", 567]],
            "2020": [
                [],
                [None, "Province", "Area (ha)"],
                [None, "South", 598],
                [None, "North", 1301],
            ],
            "Notes": [["Compiled by the ministry"]],
        }
    ),
    "a sheet for each measure": workbook(
        Production=[["Province", 2019, 2020], ["North", 1, 2], ["South", 3, 4]],
        Area=[["ha"], ["Province", 2019, 2020], ["North", 1234, 1301], ["South", 567, 598]],
    ),
    "a sheet for each province": workbook(
        North=[["Year", "Area (ha)"], [2019, 1234], [2020, 1301]],
        South=[["Year", "Area (ha)"], [2019, 567], [2020, 598]],
    ),
}
LAYOUTS_BY_SEASON = {
    "seasons across, with a total": """
        Rice area in 2020 (ha)
        Province,Wet,Dry,Total
        North,1234,321,1555
        South,567,89,656
    """,
    "a column of seasons": """
        Province,Season,Year,Area (ha)
        North,Wet,2020,1234
        North,Dry,2020,321
        North,Whole year,2020,1555
        South,Wet,2020,567
        South,Dry,2020,89
    """,
    "seasons under each province": """
        Area (ha),2020
        North,1555
        Wet,1234
        Dry,321
        South,656
        Wet,567
        Dry,89
    """,
    "provinces under each season": """
        Area (ha),2020
        Wet,1801
        North,1234
        South,567
        Dry,410
        North,321
        South,89
    """,
    "a table for each season": """
        Wet paddy, hectares
        Province;2020
        North;1234
        South;567
        Total;1801

        Dry paddy
        Province;2020
        North;321
        South;89
        Total;410
    """,
    "a sheet for each season and one for the year": workbook(
        **{
            name: [
                [None, 2020],
                [None, "Area(Hectares)", "Prod per Hectare"],
                ["North", north, 2.5],
                ["South", south, 3],
            ]
            for name, north, south in (("Wet", 1234, 567), ("Dry", 321, 89), ("Total", 1555, 656))
        }
    ),
}
LAYOUTS_BY_REGIME = {
    "the crop as the sum of its ecosystems, and dots for levels": """
        Ecosystem,Place,2020 (ha)
        Irrigated Palay,LAND,1801
        Irrigated Palay,..Coast,1801
        Irrigated Palay,....North,1234
        Irrigated Palay,....South,567
        Rainfed Palay,LAND,410
        Rainfed Palay,..Coast,410
        Rainfed Palay,....North,321
        Rainfed Palay,....South,89
        Palay,LAND,2211
        Palay,..Coast,2211
        Palay,....North,1555
        Palay,....South,656
    """,
    "regimes across": """
        Province,Area in 2020 (ha),,
        ,All,Irrigated,Non-irrigated
        North,1555,1234,321
        South,656,567,89
    """,
    "regimes as headings": """
        Province,2020 ha
        Irrigated
        North,1234
        South,567
        Rain-fed
        North,321
        South,89
    """,
}
CASES = [(FOUR, LAYOUTS_OF_FOUR), (BY_SEASON, LAYOUTS_BY_SEASON), (BY_REGIME, LAYOUTS_BY_REGIME)]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        pytest.param(content, expected, id=name)
        for expected, layouts in CASES
        for name, content in layouts.items()
    ],
)
def test_a_layout_gives_its_areas_once_each(content, expected):
    assert areas(content) == pytest.approx(expected)


def test_an_area_that_looks_like_a_year_is_an_area():
    assert areas("Province,Area (ha)\nNorth,2020\nSouth,2500", year=2019) == {
        "2019 North": 2020,
        "2019 South": 2500,
    }
    assert areas("Year,North (ha),South (ha)\n2019,2001,2002") == {
        "2019 North": 2001,
        "2019 South": 2002,
    }
    assert areas("ha,2019,2020\nNorth,2001,2002") == {"2019 North": 2001, "2020 North": 2002}


def test_marks_are_not_zero_and_keys_are_kept():
    found = areas("ha,2020\nA,..\nB,-\nC,x\nD,NA\nE,no\nF,0\nG,n.a.\nH,")
    assert found == {"2020 D": "NA", "2020 E": "NO", "2020 F": 0}


def test_the_periods_that_cover_more_of_the_year_are_taken():
    table = "ha,2020 Q1,2020 Q2,2020 Semester 1,2020 Q3,2020 Annual\nNorth,11,22,33,44,.."
    assert areas(table) == {"2020 North Q1": 11, "2020 North Q2": 22, "2020 North Q3": 44}


def test_half_years_can_be_taken_as_seasons():
    table = "ha,2020 Semester 1,2020 Semester 2,2020\nNorth,11,22,33"
    assert areas(table, period="semester") == {
        "2020 North Semester 1": 11,
        "2020 North Semester 2": 22,
    }


def test_two_districts_of_one_name_stay_apart():
    table = "State,District,Area 2020 (ha)\nEast,Rampur,11\nEast,Other,5\nWest,Rampur,23"
    assert areas(table) == {"2020 Rampur (East)": 11, "2020 Other": 5, "2020 Rampur (West)": 23}


def test_a_season_is_also_found_by_its_sum():
    table = "Area 2020 (ha),Aus,Aman,Kharif,Boro\nNorth,1234,4321,5555,777\nSouth,567,891,1458,99"
    assert {key.split()[-1] for key in areas(table)} == {"Aus", "Aman", "Boro"}


def test_land_divided_by_season_and_again_by_regime_counts_once():
    table = (
        "Area 2020 (ha),Wet season,Dry season,Irrigated,Rainfed,Total\nNorth,1234,321,555,1000,1555"
    )
    assert areas(table) == {"2020 North irrigated": 555, "2020 North rainfed": 1000}


def test_upland_beside_the_seasons_is_other_land():
    table = "Area 2020 (ha),Wet season,Dry season,Upland,Total\nNorth,1234,321,45,1600"
    assert sum(areas(table).values()) == 1600


@pytest.mark.parametrize(
    "table",
    [
        "ha,2019,2020\nNorth,1234,1301\nOf which: Hills,400,410\nSouth,567,598",
        "ha,2019,2020,Moyenne "
        "2019-2020\nNorth,1234,1301,1267.5\nSouth,567,598,582.5\nEnsemble,1801,1899,1850",
        "Province,2019,2020\n,(ha),(ha)\nNorth,1234,1301\nSouth,567,598",
        ",2019,2020\nha,,\nNorth,1234,1301\nSouth,567,598\nIndex (previous year = "
        "100),,\nNorth,98,105\nSouth,99,105",
        "ha\n年産,North,South\n令和元年,1234,567\n2,1301,598",
        "No.,Province,2019 (ha),2020 (ha)\n1,North,1234,1301\n2,South,567,598\nTotal,,1801,1899",
        ",2019,,2020,\n,acres,ha,acres,ha\nNorth,3049,1234,3215,1301\nSouth,1401,567,1478,598",
        "Province,2019,2020\nNorth,1234,1301\nSouth,567,598\nNote: in hectares. Holdings below "
        "0.5 acres are left out.",
        "ha,Crop,2019,2020\nNorth,Rice,1234,1301\nNorth,Rice bean,5,6\nSouth,Rice,567,598",
        "state,date,harvested_area_ha\nNorth,2019-01-01,1234\nNorth,2020-01-01,1301\nSouth,2019-01-01,567\nSouth,2020-01-01,598",
        "ha\nYear,North,South\nBASMATI\n2019,1000,500\n2020,1001,500\nOTHER\n2019,234,67\n2020,300,98\nTOTAL\n2019,1234,567\n2020,1301,598",
    ],
)
def test_rows_and_columns_that_are_not_more_land(table):
    assert areas(table) == FOUR


def test_the_year_of_a_yearbook_is_not_the_year_of_its_table():
    assert areas("Statistical Yearbook 2023\nProvince,Area (ha)\nNorth,5", year=2021) == {
        "2021 North": 5
    }
