"""Results and precompiled headers of earlier runs. Losing or damaging them costs only time.

A run that finds its result here loads little else, so these modules keep their imports light.
"""
