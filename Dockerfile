FROM python:3.14-slim
# Chromium draws the figures of Word files.
RUN apt-get update && apt-get install -y --no-install-recommends chromium && rm -rf /var/lib/apt/lists/*
COPY . /source
RUN pip install --no-cache-dir /source && useradd --create-home --uid 10001 farin
USER farin
WORKDIR /home/farin
# In megabytes. Uploads are held in memory, so keep this well under the container's.
ENV STREAMLIT_SERVER_MAX_UPLOAD_SIZE=200
EXPOSE 8501
HEALTHCHECK --interval=30s --timeout=10s --start-period=30s \
  CMD ["python", "-c", "import urllib.request; urllib.request.urlopen('http://localhost:8501/_stcore/health', timeout=8)"]
CMD ["farin", "--address", "0.0.0.0", "--port", "8501", "--no-browser"]
