# Without a time zone, loading lubridate asks the system for one, and may warn.
withr::local_envvar(TZ = "UTC", .local_envir = teardown_env())
