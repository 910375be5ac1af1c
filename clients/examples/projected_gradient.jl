# Projected gradients with Barzilai and Borwein's step, as a solver for "boxgen bench": exec:julia projected_gradient.jl
# It speaks the protocol of docs/protocol.md by itself, and needs no package. The machine must be little-endian.

const HELLO, DESCRIBE, VALUE_AND_GRADIENT, FINISH, MULTIPLIERS = 0, 1, 4, 10, 20
# A step must improve on the worst of this many recent values.
const MEMORY = 10

# A refusal ends the program. If its cause is the budget, the best point so far is judged.
function ask(request, parts...)
    write(stdout, UInt32(request), UInt32(sum(sizeof, parts; init = 0)), parts...)
    flush(stdout)
    status = read(stdin, UInt32)
    reply = read(stdin, read(stdin, UInt32))
    status == 0 || error(String(reply))
    return reply
end

doubles(reply) = collect(reinterpret(Float64, reply))

function value_and_gradient(x)
    numbers = doubles(ask(VALUE_AND_GRADIENT, x))
    return numbers[1], numbers[2:end]
end

function solve(lower, upper, x0, tolerance)
    projected(x, gradient) = clamp.(gradient, x - upper, x - lower)
    x = clamp.(x0, lower, upper)
    value, gradient = value_and_gradient(x)
    values = [value]
    step = 1 / maximum(abs, gradient)
    while maximum(abs, projected(x, gradient)) > tolerance
        trial = clamp.(x - step * gradient, lower, upper)
        trial == x && break
        value, trial_gradient = value_and_gradient(trial)
        move = trial - x
        if value <= maximum(last(values, MEMORY)) + 1e-4 * sum(gradient .* move)
            curvature = sum(move .* (trial_gradient - gradient))
            step = curvature > 0 ? sum(abs2, move) / curvature : 2 * step
            x, gradient = trial, trial_gradient
            push!(values, value)
        else
            step /= 2
        end
    end
    rest = projected(x, gradient)
    return (; x, multipliers = gradient - rest, success = maximum(abs, rest) <= tolerance, iterations = length(values) - 1)
end

hello = String(ask(HELLO, "BOXG", UInt32(1)))
tolerance = parse(Float64, match(r"\"tolerance\":([^,}]+)", hello)[1])
box = reshape(doubles(ask(DESCRIBE)), :, 3)
result = solve(box[:, 1], box[:, 2], box[:, 3], tolerance)

ask(MULTIPLIERS, result.multipliers)
counts = """{"iterations": $(result.iterations)}"""
ask(FINISH, result.x, """{"success": $(result.success), "counts": $counts, "version": "Julia $VERSION"}""")
