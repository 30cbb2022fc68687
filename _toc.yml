format: jb-book
root: book/intro
parts:
  - caption: Foundations
    chapters:
      - file: book/foundations/new_keynesian
      - file: book/foundations/method
  - caption: Five papers
    chapters:
      - file: book/papers/exchange_pressure
      - file: book/papers/interbank
      - file: book/papers/fiscal_oil
      - file: book/papers/trade_balance
      - file: book/papers/balance_of_payments
  - caption: Going further
    chapters:
      - file: book/further/scorecard
      - file: book/further/comparison
      - file: book/further/estimation
      - file: book/further/your_model
  - caption: Appendix
    chapters:
      - file: book/appendix/instructors
      - file: book/appendix/notation
      - file: book/appendix/glossary
      - file: book/appendix/api
      - file: book/appendix/references
