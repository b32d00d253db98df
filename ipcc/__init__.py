"""The arithmetic of the IPCC Guidelines for methane from rice. Needs only numpy.

Every function takes scalars or arrays. Masses are CH4, not carbon, and nothing is rounded.
"""
