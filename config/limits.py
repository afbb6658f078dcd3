"""Sizes past which a configuration is refused at once, rather than left to exhaust the memory."""

MAX_CELLS = 4_000_000
MAX_SCHOOLS = 20_000_000
MAX_SCHOOLS_IN_CELL = 10_000  # feeding keeps a number for each predator and prey of a cell
MAX_STEPS = 2_000_000
MAX_STEPS_PER_YEAR = 8760
MAX_LIFESPAN = 500  # years
MAX_REPLICATES = 100_000
MAX_SUBSTEPS = 1000
MAX_INCLUDE_DEPTH = 32
MAX_TEXT_BYTES = 64 * 2**20
MAX_FIELD_VALUES = 500_000_000  # records × cells of one NetCDF variable
MAX_RESULT_BYTES = 8 * 2**30  # of one replicate
