# The lazy exports of __init__.py, for editors and type checkers.
from . import effects as effects
from .core.color_spaces import hsv as hsv
from .core.color_spaces import kelvin as kelvin
from .core.preloading import preload as preload
from .drivers.ncp5008 import BareNCP5008 as BareNCP5008
from .drivers.ncp5608 import BareNCP5608 as BareNCP5608
from .drivers.ncp5623 import BareNCP5623 as BareNCP5623
from .drivers.ncs29001 import BareNCS29001 as BareNCS29001
from .lights.light import Light as Light
from .lights.ncp5008 import NCP5008 as NCP5008
from .lights.ncp5008 import NCP5009 as NCP5009
from .lights.ncp5008_dac import NCP5008Dac as NCP5008Dac
from .lights.ncp5008_local import NCP5008Local as NCP5008Local
from .lights.ncp5608 import NCP5608 as NCP5608
from .lights.ncp5623 import NCP5623B as NCP5623B
from .lights.ncp5623 import NCP5623C as NCP5623C
from .lights.ncs29001 import NCS29001 as NCS29001
from .power import resume as resume
from .power import suspend as suspend

__version__: str
CHIPS: dict[str, str]
