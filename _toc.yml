format: jb-book
root: book/index
parts:
  - caption: Learn
    chapters:
      - file: notebooks/success-run/lesson
      - file: notebooks/mtbf/lesson
      - file: notebooks/weibull/lesson
      - file: notebooks/bx-life/lesson
      - file: notebooks/weibayes/lesson
      - file: notebooks/overtest/lesson
      - file: notebooks/ordering/lesson
      - file: notebooks/hazard/lesson
      - file: notebooks/choosing/lesson
      - file: notebooks/practice/misreadings
      - file: notebooks/practice/capstone
  - caption: Learn more
    chapters:
      - file: notebooks/acceleration/lesson
      - file: notebooks/tolerance/lesson
      - file: notebooks/bayes/lesson
      - file: notebooks/system/lesson
      - file: notebooks/sequential/lesson
      - file: notebooks/practice/problems
      - file: notebooks/practice/capstone-electronics
      - file: book/training
  - caption: Use
    chapters:
      - file: book/calculators
      - file: book/install
      - file: book/own-data
        sections:
          - file: book/reference/files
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
          - file: book/methods/acceleration
          - file: book/methods/tolerance
          - file: book/methods/bayes
          - file: book/methods/system
          - file: book/methods/sequential
      - file: book/reference/tables
  - caption: Check the papers
    chapters:
      - file: notebooks/ledger/ledger
      - file: notebooks/mtbf/reproduction
        sections:
          - file: notebooks/mtbf/beyond
      - file: notebooks/bx-life/reproduction
        sections:
          - file: notebooks/bx-life/beyond
      - file: notebooks/overtest/reproduction
        sections:
          - file: notebooks/overtest/reproduction-simulation
          - file: notebooks/overtest/reproduction-tails
          - file: notebooks/overtest/reproduction-tables
          - file: notebooks/overtest/beyond
      - file: notebooks/ordering/reproduction
        sections:
          - file: notebooks/ordering/beyond
      - file: notebooks/hazard/reproduction
        sections:
          - file: notebooks/hazard/beyond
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
