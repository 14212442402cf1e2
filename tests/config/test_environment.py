"""A bad setting stops the start with one line, and a blank one means the default."""

import subprocess

import pytest
from kombu import Connection
from kombu.exceptions import OperationalError

from config.environment import addresses, declared
from config.environment.misspelt import misspelt_names
from config.environment.variable import check_all
from tests.support import servers

BAD = {
    "EXDATE_PRODUCTION": ["ture", "2.5"],
    "EXDATE_PUBLIC_NOTICES": ["public"],
    "EXDATE_API_RATE": ["600", "0/minute", "600/month", "-1/s", "many/minute"],
    "EXDATE_TIME_ZONE": ["Paris", "Europe", "../UTC"],
    "EXDATE_PROXIES": ["true", "-1", "²"],
    "EXDATE_SWEEP_SECONDS": ["0", "30s"],
    "EXDATE_TASK_SECONDS": ["1.5"],
    "EXDATE_PRICE_MINUTES": ["half an hour", "9" * 30],
    "EXDATE_APPROVAL_MINUTES": ["-5"],
    "EXDATE_LOG_LEVEL": ["loud"],
    "EXDATE_ALLOWED_HOSTS": ["https://notices.example", "notices.example:443"],
    "EXDATE_MAIL_FROM": ["notices", "notices@", "a@b.example\nBcc: c@d.example"],
    "EXDATE_BASE_URL": ["notices.example", "https://", "https://user:hunter2@notices.example"],
    "EXDATE_DATA_DIR": [__file__, f"{__file__}/below"],
    "PORT": ["70000", "http"],
    "DATABASE_URL": ["mysql://u:hunter2@h/db", "postgresql://u:hunter2#x@h/db", "postgresql://u:hunter2@h", "hunter2"],
    "REDIS_URL": [
        "sentinel://:hunter2@h:26379/0",
        "redis://:hunter2/x@h/0",
        "redis://:hunter2@h/one",
        "rediss://:hunter2@h/0?ssl_cert_reqs=requird",
        "rediss://:hunter2@h/0?ssl_ca_certs=/no/such/file",
    ],
    "EMAIL_URL": [
        "smtp+tls://u:hunter2#x@h:587",
        "smtp+tls://u:1234/hunter2@h:587",
        "smtp+tls://u:1234?hunter2@h:587",
        "smtp+tls://u:[hunter2@h:587",
        "smtp+tls://u:hunter2@h:465",
        "smpt://u:hunter2@h",
        "smtp://",
    ],
}


@pytest.mark.parametrize("name", BAD)
def test_a_bad_value_is_refused_in_one_line_that_keeps_its_secret(monkeypatch, name):
    for value in BAD[name]:
        monkeypatch.setenv(name, value)
        with pytest.raises(SystemExit) as stop:
            check_all(declared.ALL)
        (line,) = str(stop.value).splitlines()
        assert line.startswith(f"Exdate cannot start. Set {name} to ")
        assert "hunter2" not in line


def test_blank_means_the_default(monkeypatch):
    for variable in declared.ALL:
        monkeypatch.setenv(variable.name, " ")
        assert variable.value == variable.default


def test_the_forms_of_url_that_operators_use_are_read():
    assert addresses.database("postgresql://u:p%23w@one:5432,two:5433/db")["PASSWORD"] == "p#w"
    assert addresses.database("postgresql:///db?host=/var/run/postgresql")["NAME"] == "db"
    assert addresses.database("sqlite:////srv/exdate.sqlite3")["NAME"] == "/srv/exdate.sqlite3"
    assert addresses.redis("redis+socket:///run/redis.sock") == "redis+socket:///run/redis.sock"
    mail = addresses.mail_server("smtp+ssl://desk@exchange.example:p%23w@mail.example:465")
    assert (mail["EMAIL_USE_SSL"], mail["EMAIL_HOST_PASSWORD"]) == (True, "p#w")


def test_a_misspelt_name_is_pointed_out(monkeypatch):
    monkeypatch.setenv("EXDATE_PRODUCTON", "true")
    assert [warning.msg for warning in misspelt_names()] == [
        "EXDATE_PRODUCTON is no setting of Exdate. Did you mean EXDATE_PRODUCTION?"
    ]


def test_a_real_start_prints_that_line_alone_and_a_blank_switch_leaves_production_on(tmp_path):
    done = servers.manage(tmp_path, "check", EMAIL_URL="smtp+tls://u:hunter2#x@h:587")
    assert (done.returncode, len(done.stderr.splitlines()), "hunter2" in done.stderr) == (1, 1, False)
    shared = {"DATABASE_URL": "postgresql://exdate@127.0.0.1:1/db", "REDIS_URL": "redis://127.0.0.1:1/0"}
    assert "cannot start in production" in servers.manage(tmp_path, "check", EXDATE_PRODUCTION="", **shared).stderr


@pytest.mark.system
def test_redis_over_tls_must_show_a_trusted_certificate_for_its_name(tmp_path):
    port, key, certificate = servers.free_port(), tmp_path / "key.pem", tmp_path / "certificate.pem"
    make = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -addext subjectAltName=DNS:localhost"
    subprocess.run([*make.split(), "-keyout", key, "-out", certificate], check=True, capture_output=True)
    command = ["redis-server", "--port", 0, "--tls-port", port, "--bind", "127.0.0.1", "--save", ""]
    command += ["--tls-cert-file", certificate, "--tls-key-file", key, "--tls-auth-clients", "no"]

    def connect(url):
        with Connection(addresses.redis(url)) as broker:
            return broker.ensure_connection(max_retries=0).default_channel.client.ping()

    with servers.Process(command, lambda: servers.is_listening(port), stdout=subprocess.DEVNULL):
        assert connect(f"rediss://localhost:{port}/0?ssl_ca_certs={certificate}")
        assert connect(f"rediss://127.0.0.1:{port}/0?ssl_cert_reqs=none")
        for url in (f"rediss://localhost:{port}/0", f"rediss://127.0.0.1:{port}/0?ssl_ca_certs={certificate}"):
            with pytest.raises(OperationalError, match="certificate verify failed"):
                connect(url)
