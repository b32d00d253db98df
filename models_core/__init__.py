"""Models of methane emission from flooded rice. Needs only numpy.

Every function takes scalars or arrays. Masses are CH4, not carbon, and nothing is rounded.
"""
