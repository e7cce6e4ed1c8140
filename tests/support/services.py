"""The PostgreSQL and Redis servers that `scripts/with-services` starts."""

import os
import socket
import uuid

import psycopg
import pytest

POSTGRES = os.environ.get("EUPNEA_TEST_POSTGRES")
REDIS = os.environ.get("EUPNEA_TEST_REDIS")
needed = pytest.mark.skipif(not POSTGRES, reason="Needs PostgreSQL and Redis: run it under scripts/with-services.")


def sql(url, statement):
    with psycopg.connect(url, autocommit=True) as connection:
        cursor = connection.execute(statement)
        return cursor.fetchall() if cursor.description else []


def new_database():
    name = f"eupnea_{uuid.uuid4().hex}"
    sql(POSTGRES, f"CREATE DATABASE {name}")
    return f"{POSTGRES.rpartition('/')[0]}/{name}"


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]
