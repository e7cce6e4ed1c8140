"""A small OpenID Connect provider on loopback, which signs in whoever its `claims` name."""

import base64
import hashlib
import threading
import time
from urllib.parse import urlencode

import flask
import jwt
from cryptography.hazmat.primitives.asymmetric import rsa
from werkzeug.serving import make_server

CLIENT = {"client_id": "eupnea", "client_secret": "a secret for tests"}


class Provider:
    def __init__(self):
        self.key, self.claims, self.challenge = rsa.generate_private_key(65537, 2048), {}, None
        app = flask.Flask(__name__)
        app.add_url_rule("/.well-known/openid-configuration", view_func=self.configuration)
        app.add_url_rule("/authorize", view_func=self.authorize)
        app.add_url_rule("/token", view_func=self.token, methods=["POST"])
        app.add_url_rule("/userinfo", "userinfo", lambda: self.claims)
        app.add_url_rule("/keys", view_func=self.keys)
        self.server = make_server("127.0.0.1", 0, app, threaded=True)
        self.url = f"http://127.0.0.1:{self.server.port}"
        threading.Thread(target=self.server.serve_forever, daemon=True).start()

    def configuration(self):
        paths = {
            "authorization_endpoint": "authorize",
            "token_endpoint": "token",
            "userinfo_endpoint": "userinfo",
            "jwks_uri": "keys",
        }
        return {"issuer": self.url, **{name: f"{self.url}/{path}" for name, path in paths.items()}}

    def keys(self):
        return {
            "keys": [
                jwt.algorithms.RSAAlgorithm.to_jwk(self.key.public_key(), as_dict=True) | {"kid": "1", "alg": "RS256"}
            ]
        }

    def authorize(self):
        asked = flask.request.args
        self.challenge = asked["code_challenge"]
        return flask.redirect(f"{asked['redirect_uri']}?{urlencode({'code': 'once', 'state': asked['state']})}")

    def token(self):
        form = flask.request.form
        proof = base64.urlsafe_b64encode(hashlib.sha256(form["code_verifier"].encode()).digest()).rstrip(b"=").decode()
        if proof != self.challenge or {name: form.get(name) for name in CLIENT} != CLIENT:
            return {"error": "invalid_grant"}, 400
        claims = {"iss": self.url, "aud": CLIENT["client_id"], "exp": int(time.time()) + 600, **self.claims}
        return {
            "access_token": "access",
            "token_type": "Bearer",
            "id_token": jwt.encode(claims, self.key, "RS256", {"kid": "1"}),
        }
