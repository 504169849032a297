"""One type for every fitted model of the curve, and all that can be done with one."""
