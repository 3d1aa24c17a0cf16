"""A call's own snap overrides that of its index."""

import dask
import dask.array as da
import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
import shapely
from conftest import said

import nearway

SITE, ASHORE = (9, 4.5), np.array([(3.5, 12)])


def ask_dask(points):
    return lambda room, own, **snap: dask.compute(
        *nearway.dask.query(nearway.Index(room, [SITE], snap=own), points, **snap),
        scheduler="synchronous",
    )


ASKS = {
    "Index": lambda room, own, **snap: nearway.Index(room, [SITE], snap=own).query(ASHORE, **snap),
    "OfflineIndex": lambda room, own, **snap: nearway.OfflineIndex(
        room, [SITE], 0, 2, snap=own
    ).query(ASHORE, 1, **snap),
    "ShapeIndex": lambda room, own, **snap: nearway.ShapeIndex(
        room, [shapely.Point(SITE)], snap=own
    ).query(ASHORE, **snap),
    "dask": ask_dask(ASHORE),
    "dask array": ask_dask(da.from_array(ASHORE)),
    "dask table": ask_dask(dd.from_pandas(pd.DataFrame(ASHORE, columns=["x", "y"]))),
}


@pytest.mark.parametrize("ask", ASKS.values(), ids=ASKS)
def test_sites_are_snapped_and_queries_are_not(room, ask):
    assert ask(room, 1)[0].tolist() == [14]
    with pytest.warns(nearway.Warning) as caught:
        assert ask(room, 1, snap=0)[1].tolist() == [-1]
    assert [each.message.code for each in caught] == ["outside"]


def test_every_method_takes_its_own_snap(room):
    index = nearway.Index(room)
    index.insert(SITE, snap=1)
    assert index.query_within(ASHORE[0], 20, snap=1)[0].tolist() == [14]
    assert index.route(ASHORE[0], 0, snap=1).tolist() == [[3, 12], [3, 4], [9, 4]]
    assert [warning.code for warning in said(lambda: index.query(ASHORE))] == ["outside"]
