import io
import subprocess

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import xarray as xr

import nearway


@pytest.mark.parametrize(
    ("tolerance", "options", "flags"),
    [
        ({"temperature": 0.1}, {}, "--tolerance temperature=0.1"),
        (
            {"temperature": "spread", "rain": 2},
            {"strict": True, "backward": True, "within": 2e5},
            "--tolerance temperature=spread --tolerance rain=2 --strict --backward --within 200km",
        ),
    ],
)
def test_it_agrees_with_the_command(
    britain, modelled, root, build, tmp_path, tolerance, options, flags
):
    for table, name in zip(modelled, ("past", "present"), strict=True):
        table.to_csv(tmp_path / f"{name}.csv", index_label="id")
    command = f"{build}/nearway analogs past.csv present.csv --years 5 {flags}"
    command += f" --domain {root}/examples/data/britain.fgb"
    text = subprocess.run(
        command.split(), cwd=tmp_path, capture_output=True, text=True, check=True
    ).stdout
    expected = pd.read_csv(io.StringIO(text), dtype={"analog": "Int64"})
    found = nearway.analogs(*modelled, tolerance, britain, 5, **options)
    assert set(found.status) == {"ok", "no_match", "invalid"}
    pd.testing.assert_frame_equal(found, expected, check_dtype=False, rtol=1e-12)


def test_the_result_is_of_the_kind_given(room):
    past = pd.DataFrame({"x": [3, 1], "y": [12, 1], "heat": np.float32([0.3, 5])}, index=["a", "b"])
    present = pd.DataFrame({"name": ["east"], "x": [9], "y": [4], "heat": [0.4]})
    frame = nearway.analogs(past, present, 0.1, room)
    assert frame.loc["a", ["analog", "distance", "heat_change"]].tolist() == ["east", 14, 0.1]
    assert pd.isna(frame.analog["b"])
    layer = gpd.GeoDataFrame(past[["heat"]], geometry=gpd.points_from_xy(past.x, past.y))
    assert nearway.analogs(layer, present, 0.1, room).geometry.equals(layer.geometry)
    records = nearway.analogs(
        np.array([[3, 12, 0.3]]), np.array([[9, 4, 0.4]]), np.array([0.1]), room
    )
    assert records["distance"].tolist() == [14]


def test_grids_are_their_own_domain(grids):
    past, present = grids
    found = nearway.analogs(past, present.rename("later").T, 0.1, years=10)
    assert found.distance.dims == past.dims
    assert ((found.status == "") == past.isnull()).all()

    land = nearway.Domain(past)
    cells = past.to_dataframe().dropna().reset_index()
    tenths = [np.rint(grid.values[past.notnull()] * 10) for grid in grids]
    alike = np.abs(tenths[0][:, None] - tenths[1]) <= 1
    expected = np.where(alike, land.distance_matrix(cells), np.inf).min(axis=1)
    np.testing.assert_allclose(
        found.distance.fillna(np.inf).values[past.notnull()], expected, rtol=1e-9
    )
    xr.testing.assert_equal(
        nearway.analogs(past, present, xr.full_like(past, 0.1).fillna(0)).distance.round(3),
        found.distance.round(3),
    )


def test_mistakes_are_named(britain, modelled):
    with pytest.raises(nearway.Error, match=r"could be for \['temperature', 'rain'\]"):
        nearway.analogs(*modelled, 0.1, britain)
    with pytest.raises(nearway.Error, match="the past has no variable 'heat'"):
        nearway.analogs(*modelled, {"heat": 1}, britain)
    with pytest.raises(nearway.Error, match="a domain is needed"):
        nearway.analogs(*modelled, {"rain": 1})
