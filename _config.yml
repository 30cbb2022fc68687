title: DSGE Models of Iran's Economy
author: the dsgelib contributors
copyright: "2026"

repository:
  # Where Binder finds the book, as in https://github.com/OWNER/REPO. When empty, the git
  # remote "origin" is used; without either, the pages have no launch button.
  url: ""
  branch: main

launch_buttons:
  binderhub_url: https://mybinder.org
  notebook_interface: jupyterlab

bibtex_bibfiles: [book/references.bib]

only_build_toc_files: true
exclude_patterns: [".*", _build, _ext, benchmarks, build, coursework, dist, docs, dsgelib, tests, "**.ipynb_checkpoints"]

execute:
  execute_notebooks: force  # a cache would not notice a change in dsgelib
  timeout: 600
  stderr_output: warn
  show_tb: true

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath, html_image]

html:
  extra_footer: Text under CC BY 4.0, code under the MIT licence.

sphinx:
  extra_extensions: [sphinx.ext.autodoc, sphinx.ext.napoleon, sphinx-mathjax-offline]
  local_extensions:
    cells: _ext
    numbering: _ext
    citations: _ext
    pages: _ext
    downloads: _ext
  config:
    language: en
    html_static_path: [book/_static]
    html_css_files: [book.css]
    html_js_files: [[book.js, {defer: defer}]]
    html_context: {default_mode: auto}
    # Matched to the height of a Persian font's letters, maths would be twice too large.
    # ui/safe keeps the TeX of a model's labels from making script links or styles.
    mathjax3_config: {chtml: {matchFontHeight: false, scale: 1.1}, loader: {load: [ui/safe]}}
    bibtex_reference_style: round_author_year
    bibtex_default_style: surname_first
    myst_heading_anchors: 4
    myst_dmath_double_inline: true
    nb_merge_streams: true
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    autodoc_member_order: bysource
    autodoc_typehints: none
