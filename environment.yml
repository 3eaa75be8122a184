# conda supplies Python, and pip the project. This route has not been tested with conda itself.
name: zfr
channels: [conda-forge]
dependencies:
  - python=3.11
  - pip
  - pip:
      - -c constraints.txt
      - -e .[book]
