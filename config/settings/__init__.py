"""Settings, all from the environment. docs/operators/deployment.md lists the variables."""

from .api import *  # noqa: F403
from .base import *  # noqa: F403
from .logs import *  # noqa: F403
from .security import *  # noqa: F403
from .storage import *  # noqa: F403
from .work import *  # noqa: F403
