# docs/deployment.md says how to write the .env file. No secret has a default.
x-eupnea: &eupnea
  # No shared image name: Compose builds the services at once, and they would race for the tag.
  build: .
  restart: unless-stopped
  init: true
  cap_drop: [ALL]
  env_file: .env
  environment:
    DATABASE_URL: postgres://eupnea:${POSTGRES_PASSWORD:?set it in .env}@database/eupnea
    REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@broker/0
    EUPNEA_SECRET_KEY: ${EUPNEA_SECRET_KEY:?set it in .env}
    EUPNEA_PUBLIC_URL: https://${EUPNEA_HOST:?set it in .env}
    # The web server has no published port, so only the proxy can reach it.
    EUPNEA_TRUSTED_PROXY: "*"
  volumes:
    - files:/data/files
  depends_on:
    migrate: { condition: service_completed_successfully }
    broker: { condition: service_healthy }

x-checked: &checked
  interval: 30s
  timeout: 20s
  start_period: 60s

services:
  migrate:
    <<: *eupnea
    command: [eupnea, migrate]
    restart: "no"
    depends_on:
      database: { condition: service_healthy }

  web:
    <<: *eupnea
    command: [eupnea, web, --host, 0.0.0.0]
    healthcheck: { <<: *checked, test: [CMD, eupnea, health, web] }

  worker:
    <<: *eupnea
    command: [eupnea, worker, --queue, analysis]
    healthcheck: { <<: *checked, test: [CMD, eupnea, health, worker] }

  short-worker:
    <<: *eupnea
    command: [eupnea, worker, --queue, short]
    healthcheck: { <<: *checked, test: [CMD, eupnea, health, worker] }

  scheduler:
    <<: *eupnea
    command: [eupnea, scheduler]
    healthcheck: { <<: *checked, test: [CMD, eupnea, health, scheduler] }

  database:
    image: postgres:15
    restart: unless-stopped
    # A failed statement is not logged, since it could hold a subject's code.
    command: [postgres, -c, log_min_error_statement=panic, -c, log_error_verbosity=terse]
    environment:
      POSTGRES_USER: eupnea
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck: { <<: *checked, interval: 5s, test: [CMD, pg_isready, --host, 127.0.0.1, --username, eupnea] }

  broker:
    image: redis:7
    restart: unless-stopped
    # It keeps nothing on disk: the database knows every job.
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD:?set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    healthcheck: { <<: *checked, interval: 5s, test: [CMD-SHELL, redis-cli ping | grep -q PONG] }

  proxy:
    image: caddy:2
    restart: unless-stopped
    ports: ["80:80", "443:443"]
    environment:
      EUPNEA_HOST: ${EUPNEA_HOST:?set it in .env}
    volumes:
      - ./deploy/Caddyfile:/etc/caddy/Caddyfile:ro
      - certificates:/data
    depends_on:
      web: { condition: service_healthy }
    healthcheck: { <<: *checked, test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:2019/config/"] }

volumes:
  files:
  database:
  certificates:
