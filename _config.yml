title: dsplab
author: the dsplab developers
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", "**/.ipynb_checkpoints", _build, benchmarks, dist, docs, dsplab, dsplab-book, node_modules, teach, tests, tools]

# dsplab._site runs the notebooks itself: side by side, recording each explorer.
execute:
  execute_notebooks: "off"

# Set the address (or DSPLAB_REPOSITORY) and the launch buttons appear; see docs/publishing.md.
repository:
  url: ""
  branch: main
launch_buttons:
  notebook_interface: jupyterlab
  binderhub_url: https://mybinder.org
  jupyterhub_url: ""
  colab_url: ""

parse:
  myst_enable_extensions: [dollarmath]

sphinx:
  extra_extensions: [sphinx-mathjax-offline, dsplab._site]
  config:
    # Where links lead to pages that _toc.yml leaves out. If empty, they become plain text.
    dsplab_full_book: ""
    language: en
    html_context: {default_mode: auto}
    myst_heading_anchors: 3
    nb_code_prompt_show: Show the code
    nb_code_prompt_hide: Hide the code
    autodoc_member_order: bysource
    autodoc_typehints: none  # dsplab._site writes the signatures, with types as in the source
    napoleon_use_ivar: true
    napoleon_use_param: false
    napoleon_use_rtype: false
    default_role: code
