"""The sizes beyond which input is refused. docs/graphs.md lists them for users."""

FILE_BYTES = 64 << 20
YAML_BYTES = 8 << 20
YAML_VALUES = 1_000_000  # after aliases and parameters are expanded
NESTING = 64  # of YAML values, of expressions, and of inputs passed between subsystems
INCLUDES = 16  # subsystems within subsystems, or files that extend files
MJCF_FILES = 1000  # XML files in one MJCF model
XML_NESTING = 256
XACRO_DEPTH = 300  # macros within macros, and includes within includes
XACRO_ELEMENTS = 50_000  # read or copied in one expansion
XACRO_SECONDS = 10  # of processor time, for one expansion
XACRO_BYTES = 1 << 30  # of memory, for one expansion
PACKAGE_FOLDERS = 2_000  # searched for a ROS package by its package.xml
BLOCKS = 200_000  # subsystem instances count too
SIGNAL_SIZE = 1_000_000
ARENA_NUMBERS = 50_000_000
TEXT_LENGTH = 10_000  # of an expression, or of text built from parameters
TABLE_NUMBERS = 10_000_000
TABLE_COLUMNS = 10_000
JOINTS = 500
TERRAIN_CHANGES = 1_000
TERRAIN_REACH = 50  # m from the origin, along x
RATE = 1e6
TICKS = 2**53
ERRORS = 50  # shown at once
