template:
  bootstrap: 5
  bslib:
    primary: "#0072B2"

home:
  sidebar:
    structure: [license, citation, authors]

navbar:
  structure:
    left: [intro, reference, articles, details, news]
    right: [search]
  components:
    details:
      text: Details
      menu:
        - {text: Performance, href: performance.html}
        - {text: Streams, href: streams.html}
        - {text: Storage, href: storage.html}
        - {text: ARM, href: arm.html}
        - {text: Installing and releasing, href: releasing.html}
        - {text: Contributing, href: contributing.html}

reference:
  - title: Overview
    contents: [unbiasedsample-package, unbiasedsample-warnings]
  - title: Draw from a vector or a table
    contents: [sample, unbiased_shuffle, unbiased_index, weighted_sampler]
  - title: Draw by group, or many times
    contents: [sample_by, sample_split, sample_many]
  - title: Keep simulated scenarios in step
    contents: [sample_coupled]
  - title: Draw a survey or audit sample
    contents: [sample_pps, joint_inclusion_probability]
  - title: Draw counts
    contents: [sample_counts, unbiased_rbinom]
  - title: Draw by id, in memory or in a database
    contents: [sample_keyed, keyed_sql]
  - title: Replay the draws of other software
    contents: [rng_numpy, legacy_sample]
  - title: Measure R's old bias
    contents: [index_bias, bias_test]
  - title: Draw from compiled code
    contents: [unbiasedsample-header]

articles:
  - title: Articles
    navbar: ~
    contents: [unbiasedsample, resampling, simulations, survey, counts, large-data, python, bias]

news:
  cran_dates: false
