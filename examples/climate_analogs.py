"""Climate velocity over land in Great Britain, on modelled temperatures.

Usage: python climate_analogs.py OUT.png
"""

import sys
from pathlib import Path

import geopandas as gpd
import pandas as pd

import nearway

data = Path(__file__).parent / "data"
land = nearway.Domain(gpd.read_file(data / "britain.fgb"))
past = pd.read_csv(data / "modelled_past.csv")
present = pd.read_csv(data / "modelled_present.csv")

found = nearway.analogs(past, present, {"temperature": 0.1}, land, years=50)
lost = found[found.status == "no_match"]
print(f"The median velocity is {found.velocity.median():.0f} m a year")
print(f"{len(lost)} places have no analog")

ax = land.plot()
ax.figure.set_size_inches(6, 7.5)
cells = ax.scatter(found.x, found.y, c=found.velocity / 1000, s=14, marker="s", cmap="viridis_r")
ax.scatter(lost.x, lost.y, color="#e8336d", s=14, marker="s", label="No analog")
ax.figure.colorbar(cells, label="Climate velocity (km a year)", shrink=0.6)
ax.legend()
ax.set_title("Modelled temperatures, not observed. Coast: GSHHG", fontsize=10)
ax.set_axis_off()
ax.figure.savefig(sys.argv[1], dpi=120, bbox_inches="tight")
