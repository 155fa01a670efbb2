from common.moved import keep_modules

from .moved import NOW_IN

keep_modules(NOW_IN)
