# A clean table gives one sample, whatever file and reader it came through.

study <- function() {
  subject <- rep(1:30, rep_len(1:4, 30))
  data.frame(
    row = seq_along(subject), subject = sprintf("S%02d", subject),
    number = 1e9 + subject,
    site = factor(c("North", "South", "Far West")[subject %% 3 + 1]),
    arm = subject %% 2, weight = (subject %% 7 + 1) / 4,
    score = (seq_along(subject) * 37) %% 11 / 8,
    seen = .Date(19000 + subject %% 5), oak = subject %% 9 + 3, ash = 5
  )
}

read_back <- function(d) {
  folder <- withr::local_tempdir()
  files <- file.path(folder, paste0("study.", c("csv", "sav", "dta")))
  write.csv(d, files[1L], row.names = FALSE)
  haven::write_sav(d, files[2L])
  haven::write_dta(d, files[3L])
  list(
    read.csv(files[1L]),
    read.csv(files[1L], stringsAsFactors = TRUE),
    readr::read_csv(files[1L], show_col_types = FALSE, progress = FALSE),
    data.table::fread(files[1L]),
    haven::read_sav(files[2L]), haven::read_sav(files[2L], user_na = TRUE),
    haven::read_dta(files[3L]), haven::as_factor(haven::read_dta(files[3L]))
  )
}

designs <- alist(
  sample_from(d, 9, prob = d$weight)$row, unbiased_shuffle(d)$row,
  sample_coupled(d, 9, TRUE, d$weight)$row, sample_by(d, "site", 3)$row,
  sample_by(d, c("site", "arm"), prop = 0.5, round = "random")$row,
  sample_by(d, "site", table(d$site) %/% 2)$row,
  sample_by(d, "seen", total = 9, prob = d$weight)$row,
  sample_by(d, "site", replace = TRUE, cluster = "subject")$row,
  sample_split(d, 3, "site", cluster = "number"),
  sample_split(d, 3, along = "score"),
  sample_split(d, c(0.8, 0.2), "arm", cluster = "subject", balance = "rows"),
  sample_many(nrow(d), times = 3, by = d$site), sample_pps(d$weight, 3, d$site),
  inclusion_probability(d$weight, 3, d$site),
  joint_inclusion_probability(d$weight, 2, d$site, "sampford"),
  draw_from(weighted_sampler(d$weight), 9),
  sample_keyed(d, "subject", 2, "site", seed = 1)$row,
  sample_keyed(d, "number", chance = 0.5, seed = 1)$row,
  sample_counts(as.data.frame(d)[c("oak", "ash")], 4, margin = 1)$oak,
  unbiased_rbinom(9, d$oak, 0.5)
)

test_that("every design gives the clean table's sample, from every reader", {
  skip_if_not_installed("data.table")
  skip_if_not_installed("haven")
  skip_if_not_installed("readr")
  local_generator()
  run <- function(design, d) as.double(expect_silent(eval(design)))
  for (d in read_back(study())) {
    for (design in designs) {
      expect_same_stream(run(design, d), run(design, study()), deparse1(design))
    }
  }
})
