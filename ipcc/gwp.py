"""Global warming potentials of methane over 100 years, by IPCC assessment report."""

# AR6 gives two values; methane from rice takes the non-fossil one.
GWP_100 = {"SAR": 21.0, "TAR": 23.0, "AR4": 25.0, "AR5": 28.0, "AR6": 27.0}

# Reporting under the Paris Agreement requires AR5.
DEFAULT_GWP = "AR5"
