from .moved import keep_released_modules

keep_released_modules()
