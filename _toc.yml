format: jb-book
root: book/intro
parts:
  - caption: Foundations
    chapters:
      - file: book/foundations/iran
      - file: book/foundations/real_business_cycle
      - file: book/foundations/solving
      - file: book/foundations/new_keynesian
      - file: book/foundations/monetary_policy
      - file: book/foundations/optimal_policy
      - file: book/foundations/frictions
      - file: book/foundations/open_economy
      - file: book/foundations/dutch_disease
      - file: book/foundations/oil_economy
  - caption: Five papers
    chapters:
      - file: book/foundations/method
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
      - file: book/further/sanctions
      - file: book/further/oil_risk
      - file: book/further/your_model
  - caption: Replication reports
    chapters:
      - file: book/reports/exchange_pressure
      - file: book/reports/interbank
      - file: book/reports/fiscal_oil
      - file: book/reports/trade_balance
      - file: book/reports/balance_of_payments
  - caption: Appendix
    chapters:
      - file: book/appendix/instructors
      - file: book/appendix/notation
      - file: book/appendix/glossary
      - file: book/appendix/api
      - file: book/appendix/references
