// The Pulumi program of `pulumi-hadoop hadeploy`.
import { declarePlan } from "../../sdk/declare-plan";
import { openPlan } from "./sealed-plan";

declarePlan(openPlan());
