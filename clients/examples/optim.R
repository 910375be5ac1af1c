# R's own L-BFGS-B as a solver for "boxgen bench": exec:Rscript optim.R
# It speaks the protocol of docs/protocol.md by itself, and needs no package. Windows has no /dev/stdout to open.

REQUESTS <- c(hello = 0L, describe = 1L, value = 2L, gradient = 3L, finish = 10L)

input <- file("/dev/stdin", "rb", raw = TRUE)
output <- file("/dev/stdout", "wb", raw = TRUE)
bytes <- function(numbers) writeBin(numbers, raw(), endian = "little")
doubles <- function(reply) readBin(reply, "double", length(reply) / 8, endian = "little")

# A refusal ends the program. If its cause is the budget, the best point so far is judged.
ask <- function(request, payload = raw()) {
  writeBin(c(bytes(c(REQUESTS[[request]], length(payload))), payload), output)
  flush(output)
  header <- readBin(input, "integer", 2, endian = "little")
  reply <- readBin(input, "raw", header[2])
  if (header[1] != 0) stop(rawToChar(reply))
  reply
}

hello <- rawToChar(ask("hello", c(charToRaw("BOXG"), bytes(1L))))
asked <- function(key) as.numeric(regmatches(hello, regexec(paste0('"', key, '":([^,}]+)'), hello))[[1]][2])
box <- matrix(doubles(ask("describe")), ncol = 3, dimnames = list(NULL, c("lower", "upper", "x0")))

value <- function(x) doubles(ask("value", bytes(x)))
gradient <- function(x) doubles(ask("gradient", bytes(x)))
# The test on the change of f is off, so that all solvers are asked for the same accuracy.
control <- list(pgtol = asked("tolerance"), factr = 0, maxit = min(asked("maxEvaluations"), .Machine$integer.max))
result <- optim(box[, "x0"], value, gradient, method = "L-BFGS-B",
                lower = box[, "lower"], upper = box[, "upper"], control = control)

note <- sprintf('{"success": %s, "message": "%s", "version": "%s"}',
                tolower(result$convergence == 0), result$message, R.version.string)
invisible(ask("finish", c(bytes(unname(result$par)), charToRaw(note))))
