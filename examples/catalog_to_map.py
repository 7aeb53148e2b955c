# %% [markdown]
# # From a catalog to maps
#
# Each `# %%` starts a cell, so VS Code, Spyder and Jupyter with Jupytext open this file as a notebook.
# It also runs as a script, and leaves its results in `seisgeo-example/`.

# %%
import geopandas as gpd
import matplotlib.pyplot as plt

from seisgeo import api

# %% [markdown]
# ## The catalog
#
# `read_catalog` gives an ordinary GeoDataFrame. Put your own file in place of the bundled one of Japan.

# %%
events = api.read_catalog(api.EXAMPLE_CATALOG)
shallow = events[events.depth_km <= 70]
print(shallow[["time", "magnitude", "depth_km", "geometry"]].tail(3))

# %% [markdown]
# ## The region
#
# A layer may be in any coordinate system. This one is a circle of 350 km round Tokyo, drawn in UTM metres.

# %%
towns = gpd.GeoDataFrame(
    {"name": ["Tokyo", "Sendai", "Nagoya"]},
    geometry=gpd.points_from_xy([139.69, 140.87, 136.91], [35.69, 38.27, 35.18]),
    crs="EPSG:4326",
)
region = towns[towns.name == "Tokyo"].to_crs("EPSG:32654").buffer(350_000)

# %% [markdown]
# ## The Unified Scaling Law
#
# Options that are left out are chosen from the catalog. The result lists them, with its figures and warnings.

# %%
law = api.usle(shallow, region=region, min_mag=4.8, window=4, cell=0.25, all_cells=True)
print(law)

# %% [markdown]
# ## Hazard
#
# One tool's layers and maps are the next one's inputs. The rate is mapped well beyond the region, since distant
# sources shake it too.

# %%
main_shocks = api.decluster(shallow, min_mag=5, keep="largest").layers["background"]
rates = api.regime(main_shocks, min_mag=5, extent=(133, 30, 147, 42), cell=0.1, method="adaptive")
hazard = api.psha(rate=rates.maps["lambda"], b_map=rates.maps["b_value"], region=region, cell=0.1, max_mag=8)

pga = hazard.maps["pga"]
towns["pga"] = pga.at(towns.geometry.x, towns.geometry.y)
print(towns)
print(f"Mean PGA north of 37°N: {pga.to_xarray().where(lambda cells: cells.lat > 37).mean():.2f} g")

# %% [markdown]
# ## The maps
#
# A map draws itself on any axes, and layers in degrees go over it.

# %%
figure, (left, right) = plt.subplots(1, 2, figsize=(13, 5.5), layout="compressed")
law.maps["C"].plot(ax=left)
shallow[shallow.magnitude >= 7].plot(ax=left, color="white", edgecolor="black")
pga.plot(ax=right)
towns.plot(ax=right, color="white", edgecolor="black", marker="s")
for name, place in zip(towns.name, towns.geometry, strict=True):
    right.annotate(name, (place.x, place.y), xytext=(6, 6), textcoords="offset points")

# %% [markdown]
# ## Saving
#
# Nothing has been written so far. `save` writes the folder that the command would have, which QGIS opens with styles.

# %%
law.save("seisgeo-example/usle")
hazard.save("seisgeo-example/psha")
figure.savefig("seisgeo-example/maps.png")
