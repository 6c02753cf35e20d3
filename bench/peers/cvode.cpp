// Adams with fixed-point iteration, or BDF with the exact Jacobian for the stiff problem. Usage: cvode PROBLEM ATOL_PER_RTOL RTOL...
#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>
#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>

#include "problems.hpp"

template <class Problem>
void measure(Problem problem, double rtol, double atol) {
    constexpr bool stiff = std::is_same_v<Problem, Robertson>;
    SUNContext context;
    SUNContext_Create(0, &context);
    auto state = Problem::initial();
    const N_Vector y = N_VMake_Serial(Problem::size, state.data(), context);
    void* solver = CVodeCreate(stiff ? CV_BDF : CV_ADAMS, context);
    CVodeInit(solver, [](double, N_Vector x, N_Vector dx, void* each) {
        static_cast<Problem*>(each)->rates(NV_DATA_S(x), NV_DATA_S(dx));
        return 0;
    }, 0, y);
    CVodeSetUserData(solver, &problem);
    CVodeSStolerances(solver, rtol, atol);
    CVodeSetMaxNumSteps(solver, -1);
    if constexpr (stiff) {
        const SUNMatrix matrix = SUNDenseMatrix(Problem::size, Problem::size, context);
        CVodeSetLinearSolver(solver, SUNLinSol_Dense(y, matrix, context), matrix);
        CVodeSetJacFn(solver, [](double, N_Vector x, N_Vector, SUNMatrix j, void* each, N_Vector, N_Vector, N_Vector) {
            static_cast<Problem*>(each)->jacobian(NV_DATA_S(x), SM_DATA_D(j));
            return 0;
        });
    } else {
        CVodeSetNonlinearSolver(solver, SUNNonlinSol_FixedPoint(y, 0, context));
    }
    report(problem, [&](const Problem& each) {
        double reached;
        problem = each, state = Problem::initial();
        CVodeReInit(solver, 0, y);
        CVode(solver, Problem::end, y, &reached, CV_NORMAL);
        return state;
    });
}

int main(int count, char** words) {
    with_problem(words[1], [&](auto problem) {
        for (int i = 3; i < count; i++) measure(problem, std::stod(words[i]), std::stod(words[i]) * std::stod(words[2]));
    });
}
