"""Celery, the sweep and the logs."""

from config.environment import declared, sources

from .base import DATA_DIR, TIME_ZONE

REDIS_URL = declared.REDIS.value
SWEEP_SECONDS = declared.SWEEP_SECONDS.value
TASK_SECONDS = declared.TASK_SECONDS.value
PRICE_MINUTES = declared.PRICE_MINUTES.value
APPROVAL_MINUTES = declared.APPROVAL_MINUTES.value
SOURCES = sources.read(DATA_DIR)
METRICS_TOKEN = declared.METRICS_TOKEN.value

# A message is acknowledged after its task, which is safe because every task may run twice.
CELERY_TASK_ACKS_LATE = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1  # so that no message waits behind a long task while another worker is idle
# Putting the message straight back would loop on a task that always kills its process. The sweep retries instead.
CELERY_TASK_REJECT_ON_WORKER_LOST = False
CELERY_TASK_SOFT_TIME_LIMIT = TASK_SECONDS  # alike on all machines: a message may carry its sender's limit
CELERY_TASK_TIME_LIMIT = TASK_SECONDS + 30
CELERY_DB_REUSE_MAX = 10**9  # Celery would close the connection around each task. CONN_MAX_AGE decides instead
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_PUBLISH_RETRY = False  # a lost message is made good by the next sweep

CELERY_TASK_QUEUES: dict[str, dict[str, str]] = {name: {"routing_key": name} for name in ("celery", "pdf")}
CELERY_TASK_ROUTES: dict[str, dict[str, str]] = {
    "notices.tasks.render_draft": {"queue": "pdf"},
    "notices.tasks.pdf_heartbeat": {"queue": "pdf"},
    "notices.tasks.publish": {"queue": "pdf"},
}
if SOURCES:  # a slow server must not take up a worker that the evening needs
    CELERY_TASK_QUEUES["sources"] = {"routing_key": "sources"}
    CELERY_TASK_ROUTES["notices.tasks.fetch"] = {"queue": "sources"}

CELERY_BROKER_URL = REDIS_URL or "memory://localhost/"
CELERY_BROKER_CONNECTION_MAX_RETRIES = None  # workers and beat wait for Redis however long it is away
CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, float]
if REDIS_URL:
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        # Redis hands out an unacknowledged message again after this long, so it must outlast the longest task.
        "visibility_timeout": 2 * CELERY_TASK_TIME_LIMIT,
        # Whoever sends a message gives up soon: it may be a web request.
        "socket_connect_timeout": 2,
        "socket_timeout": 2,
        "max_retries": 0,
    }
else:
    CELERY_BROKER_TRANSPORT_OPTIONS = {"polling_interval": 0.1}
    # Each queue has a single thread, which one slow mail server would take up.
    CELERY_TASK_QUEUES["mail"] = {"routing_key": "mail"}
    CELERY_TASK_ROUTES["notices.tasks.send_mail"] = {"queue": "mail"}

CELERY_TIMEZONE = TIME_ZONE
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"  # keeps no file, which two beats would fight over
CELERY_BEAT_SCHEDULE = {
    "sweep": {"task": "notices.tasks.sweep", "schedule": SWEEP_SECONDS, "options": {"expires": SWEEP_SECONDS}}
}

# Without Redis the tasks write to the terminal of `serve`, where a line for each would bury the logins.
LOG_LEVEL = declared.LOG_LEVEL.value or ("INFO" if REDIS_URL else "WARNING")
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"line": {"()": "config.logs.Line"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "line"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {"notices": {"level": LOG_LEVEL}, "django": {"level": "ERROR"}, "waitress.queue": {"level": "ERROR"}},
}
