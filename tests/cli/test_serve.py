import re
import subprocess

from tests.support.server import Account, Server, wait_for


def processes_of(server):
    """The server's children, each of which leads a process group."""
    table = [
        line.split() for line in subprocess.check_output(["ps", "-A", "-o", "ppid=,pgid="], text=True).splitlines()
    ]
    return {group for parent, group in table if int(parent) == server.process.pid}


def any_alive(groups):
    table = [
        line.split() for line in subprocess.check_output(["ps", "-A", "-o", "pgid=,stat="], text=True).splitlines()
    ]
    return any(group in groups and not state.startswith("Z") for group, state in table)


def test_the_demo_has_an_agreement_table_and_ctrl_c_stops_everything(tmp_path):
    with Server(tmp_path, "--demo") as server:
        wait_for(lambda: server.fetch("/healthz")[0] == 200, "the workers")
        assert re.search(r"Password, new at each start: \S{20}", server.log.read_text())
        command = [*server.command, "adduser", "analyst@demo.invalid", "--data-dir", server.data_dir]
        token = subprocess.check_output(command, env=server.environment, text=True).splitlines()[-1]
        analyst = Account(server, "analyst@demo.invalid", None, token)
        assert [one["status"] for one in analyst.get("recordings/")["results"]] == ["ready"] * 4
        (scored,) = (one["id"] for one in analyst.get("rounds/")["results"] if one["name"] == "Simulated scorers")
        experts = wait_for(lambda: analyst.get(f"rounds/{scored}/agreement/").get("experts"), "the agreement")
        assert 0.4 < experts["fleiss_kappa"] < 0.95
        groups = processes_of(server)
        assert len(groups) >= 3
    assert server.process.returncode == 0
    wait_for(lambda: not any_alive(groups), "the children to end")
    assert "Traceback" not in server.log.read_text()
