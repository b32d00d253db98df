"""Reading a laboratory's table of concentrations or fluxes."""
