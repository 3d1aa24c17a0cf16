"""Usage: python scripts/draw-surfaces.py FOLDER

Draws the maps of docs/surfaces.md, from a folder in which that page's commands have been run.
"""

import math
import sys
from pathlib import Path

import geopandas as gpd
import matplotlib.pyplot as plt
import pandas as pd
import rasterio
from matplotlib.axes import Axes
from matplotlib.colors import PowerNorm

FOLDER = Path(sys.argv[1])
IMAGES = Path(__file__).parents[1] / "docs" / "images"
WATER, LAND = "#d5e6f2", "#ece7dc"
BRITAIN = "Coast: GSHHG (Wessel and Smith). Places: GeoNames, CC BY 4.0."


def draw(name: str, label: str, scale: float, outside: str, **style: object) -> Axes:
    with rasterio.open(FOLDER / f"{name}.tif") as raster:
        values, (west, south, east, north) = raster.read(1), raster.bounds
        aspect = 1 / math.cos(math.radians(north)) if raster.crs.is_geographic else 1
    figure, axes = plt.subplots(figsize=(7.5, 6) if aspect > 1 else (5.2, 6.8), layout="tight")
    axes.set(facecolor=outside, xticks=[], yticks=[])
    image = axes.imshow(scale * values, extent=(west, east, south, north), zorder=2, **style)
    axes.set_aspect(aspect)
    axes.set_autoscale_on(False)
    figure.colorbar(image, label=label, shrink=0.7)
    return axes


def save(axes: Axes, name: str, credit: str) -> None:
    axes.set_ylabel("")
    axes.set_xlabel(credit, fontsize=7, loc="left")
    axes.figure.savefig(IMAGES / f"{name}.png", dpi=100)


axes = draw("distance", "km over land to the nearest city (dots)", 1e-3, WATER, cmap="YlOrBr")
cities = pd.read_csv(FOLDER / "cities.csv")
places = gpd.points_from_xy(cities.lon, cities.lat, crs=4326).to_crs(27700)
axes.scatter(places.x, places.y, 5, "black", zorder=3)
save(axes, "surface", BRITAIN)

axes = draw("people", "Townspeople per km²", 1e6, WATER, cmap="YlOrRd", norm=PowerNorm(0.5))
save(axes, "density", BRITAIN)

axes = draw("depth", "Depth in m, from the receivers (dots)", 1, LAND, cmap="viridis_r")
lakes = gpd.read_file(FOLDER / "great_lakes_shoreline.zip").to_crs(4326)
lakes.plot(ax=axes, color=WATER, aspect=None)
receivers = pd.read_csv(FOLDER / "great_lakes_receivers.csv").dropna(subset="bottom_depth")
axes.scatter(receivers.deploy_long, receivers.deploy_lat, 7, "white", edgecolors="black", zorder=3)
save(axes, "interpolate", "Pale blue: water over 10 km by water from a receiver. Data: GLATOS.")
