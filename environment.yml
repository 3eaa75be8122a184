# conda or micromamba supplies Python, and pip the project. The tests create it with micromamba.
name: zfr
channels: [conda-forge]
dependencies:
  - python=3.11
  - pip
  - pip:
      - -c constraints.txt
      - -e .[book]
