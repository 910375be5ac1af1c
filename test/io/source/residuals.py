"""python residuals.py NAME: prints, as JSON, the residuals of the problems of NAME.py at the points of NAME.json."""
import json
import runpy
import sys
import warnings

warnings.simplefilter("error")
name = sys.argv[1]
results = []
for problem, point in zip(runpy.run_path(name + ".py")["PROBLEMS"], json.load(open(name + ".json"))):
    fit, x, v, u = problem.least_squares, point["x"], point["v"], point["u"]
    if fit is None:
        results.append([0])
        continue
    jacobian = fit.jacobian(x)
    vectors = [fit.residuals(x), fit.jacobian_vector(x, v), fit.jacobian_transpose_vector(x, u)]
    parts = [[fit.m, fit.is_linear], *vectors, jacobian.indptr, jacobian.indices, jacobian.data]
    results.append([float(number) for part in parts for number in part])
print(json.dumps(results).replace("NaN", "null"))
