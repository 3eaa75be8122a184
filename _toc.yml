format: jb-book
root: book/index
parts:
  - caption: Learn and check
    chapters:
      - file: notebooks/success-run/lesson
      - file: notebooks/mtbf/lesson
        sections:
          - file: notebooks/mtbf/reproduction
          - file: notebooks/mtbf/beyond
      - file: notebooks/bx-life/lesson
        sections:
          - file: notebooks/bx-life/reproduction
          - file: notebooks/bx-life/beyond
      - file: notebooks/overtest/lesson
        sections:
          - file: notebooks/overtest/reproduction
          - file: notebooks/overtest/beyond
      - file: notebooks/ordering/lesson
        sections:
          - file: notebooks/ordering/reproduction
          - file: notebooks/ordering/beyond
      - file: notebooks/hazard/lesson
        sections:
          - file: notebooks/hazard/reproduction
          - file: notebooks/hazard/beyond
      - file: notebooks/choosing/lesson
      - file: notebooks/ledger/ledger
  - caption: Practise
    chapters:
      - file: notebooks/practice/misreadings
      - file: notebooks/practice/capstone
      - file: book/training
  - caption: Use
    chapters:
      - file: book/calculators
      - file: book/install
      - file: book/own-data
      - file: book/methods/index
        sections:
          - file: book/methods/success-run
          - file: book/methods/mtbf
          - file: book/methods/bx-life
          - file: book/methods/overtest
          - file: book/methods/ordering
          - file: book/methods/weibull
          - file: book/methods/weibayes
          - file: book/methods/hazard
      - file: book/reference/tables
  - caption: Reference
    chapters:
      - file: book/reference/commands
      - file: book/reference/api
      - file: book/reference/glossary
      - file: book/reference/other-libraries
      - file: book/reference/coverage
      - file: book/reference/speed
      - file: book/reference/bibliography
      - file: book/contributing
