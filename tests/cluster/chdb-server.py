"""As much of ClickHouse's HTTP interface as the tests need, in front of chDB, which is its engine without a server.

Arguments: a port, a folder for the data, and as JSON each login's settings. The engine itself judges the settings.
"""
import base64
import json
import sys
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, urlsplit

import chdb

port, folder, profiles = int(sys.argv[1]), sys.argv[2], json.loads(sys.argv[3])
# The engine lives as long as one connection does.
keeper = chdb.connect(folder)


def run(sql, user, parameters):
    connection = chdb.connect(folder)
    try:
        for name, value in [*profiles[user].items(), *parameters.items()]:
            if name not in ("query_id", "wait_end_of_query"):
                connection.query(f"SET {name} = '{value}'")
        return connection.query(sql, "TabSeparated").bytes()
    finally:
        connection.close()


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        parameters = dict(parse_qsl(urlsplit(self.path).query))
        sql = self.rfile.read(int(self.headers["content-length"])).decode()
        login = base64.b64decode(self.headers.get("authorization", "").removeprefix("Basic "))
        try:
            status, body = 200, run(sql, login.decode().split(":")[0] or "default", parameters)
        except Exception as error:
            status, body = 500, str(error).encode()
        self.send_response(status)
        self.send_header("content-length", len(body))
        self.end_headers()
        self.wfile.write(body)


HTTPServer(("127.0.0.1", port), Handler).serve_forever()
