FROM python:3.11-slim-bookworm

COPY pyproject.toml constraints.txt README.md /source/
COPY analysis /source/analysis
COPY webapp /source/webapp
COPY frontend /source/frontend
RUN pip install --no-cache-dir --constraint /source/constraints.txt /source \
    && rm -r /source \
    && useradd --uid 10001 --create-home eupnea \
    && install --directory --owner eupnea --mode 700 /data /data/files

USER 10001
ENV EUPNEA_DATA_DIR=/data PYTHONUNBUFFERED=1
WORKDIR /data
EXPOSE 8000
CMD ["eupnea", "web", "--host", "0.0.0.0"]
