#include "exchange/step/product.hpp"

namespace {

struct Protocol {
    const char *schema, *context, *definition;
};

Protocol protocol_of(StepSchema schema) {
    switch (schema) {
    case SCHEMA_AP203:
        return {"CONFIG_CONTROL_DESIGN", "configuration controlled 3D designs of mechanical parts and assemblies",
                "'config_control_design',1994"};
    case SCHEMA_AP242:
        return {"AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF { 1 0 10303 442 1 1 4 }",
                "managed model based 3d engineering", "'ap242_managed_model_based_3d_engineering',2014"};
    case SCHEMA_AP214: break;
    }
    return {"AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }", "core data for automotive mechanical design processes",
            "'automotive_design',2000"};
}

Refs operator+(Refs first, const Refs &second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

} // namespace

std::string step_header(const char *name, StepSchema schema, bool coloured) {
    // AP203 itself has no colours.
    const char *extension = coloured && schema == SCHEMA_AP203 ? ",'SHAPE_APPEARANCE_LAYER_MIM'" : "";
    return "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('" FILE_SIGNATURE "'),'2;1');\nFILE_NAME('" + step_escaped(name) +
           "','1970-01-01T00:00:00',(''),(''),'mesh2brep','mesh2brep','');\nFILE_SCHEMA(('" +
           protocol_of(schema).schema + "'" + extension + "));\nENDSEC;\nDATA;\n";
}

Products::Products(Entities &entities, StepSchema schema) : out(entities), controlled(schema == SCHEMA_AP203) {
    const Protocol protocol = protocol_of(schema);
    const Ref application = out.add("APPLICATION_CONTEXT('", protocol.context, "')");
    out.add("APPLICATION_PROTOCOL_DEFINITION('international standard',", protocol.definition, ",", application, ")");
    product_context = out.add(controlled ? "MECHANICAL" : "PRODUCT", "_CONTEXT('',", application, ",'mechanical')");
    definition_context = out.add(controlled ? "DESIGN_CONTEXT(''," : "PRODUCT_DEFINITION_CONTEXT('part definition',",
                                 application, ",'design')");
}

Ref Products::add(const char *name, Ref shape) {
    const std::string text = step_escaped(name);
    const Ref product = out.add("PRODUCT('", text, "','", text, "','',(", product_context, "))");
    out.add("PRODUCT_RELATED_PRODUCT_CATEGORY('", controlled ? "detail" : "part", "',$,(", product, "))");
    const Ref formation =
        controlled ? out.add("PRODUCT_DEFINITION_FORMATION_WITH_SPECIFIED_SOURCE('','',", product, ",.NOT_KNOWN.)")
                   : out.add("PRODUCT_DEFINITION_FORMATION('','',", product, ")");
    const Ref definition = out.add("PRODUCT_DEFINITION('design','',", formation, ",", definition_context, ")");
    out.add("SHAPE_DEFINITION_REPRESENTATION(", out.add("PRODUCT_DEFINITION_SHAPE('','',", definition, ")"), ",", shape,
            ")");
    products.push_back(product);
    formations.push_back(formation);
    definitions.push_back(definition);
    return definition;
}

Ref Products::add_use(int number, const char *name, Ref assembly, Ref part) {
    return uses.emplace_back(out.add("NEXT_ASSEMBLY_USAGE_OCCURRENCE('", number, "','", step_escaped(name), "','',",
                                     assembly, ",", part, ",$)"));
}

void Products::finish() {
    if (!controlled) return;
    const Ref level = out.add("SECURITY_CLASSIFICATION_LEVEL('unclassified')");
    const Refs security = {out.add("SECURITY_CLASSIFICATION('','',", level, ")")};
    out.add("CC_DESIGN_SECURITY_CLASSIFICATION(", security[0], ",", formations + uses, ")");

    const Ref person = out.add("PERSON('','','',$,$,$)"), organisation = out.add("ORGANIZATION($,'','')");
    const Ref nobody = out.add("PERSON_AND_ORGANIZATION(", person, ",", organisation, ")");
    const auto assign_person = [&](const char *role, const Refs &items) {
        out.add("CC_DESIGN_PERSON_AND_ORGANIZATION_ASSIGNMENT(", nobody, ",",
                out.add("PERSON_AND_ORGANIZATION_ROLE('", role, "')"), ",", items, ")");
    };
    assign_person("creator", formations + definitions);
    assign_person("design_owner", products);
    assign_person("design_supplier", formations);
    assign_person("classification_officer", security);

    const Ref midnight = out.add("LOCAL_TIME(0,0,0.,", out.add("COORDINATED_UNIVERSAL_TIME_OFFSET(0,$,.AHEAD.)"), ")");
    const Ref epoch = out.add("DATE_AND_TIME(", out.add("CALENDAR_DATE(1970,1,1)"), ",", midnight, ")");
    const auto assign_date = [&](const char *role, const Refs &items) {
        out.add("CC_DESIGN_DATE_AND_TIME_ASSIGNMENT(", epoch, ",", out.add("DATE_TIME_ROLE('", role, "')"), ",", items,
                ")");
    };
    assign_date("creation_date", definitions);
    assign_date("classification_date", security);

    const Ref approval = out.add("APPROVAL(", out.add("APPROVAL_STATUS('not_yet_approved')"), ",'')");
    out.add("CC_DESIGN_APPROVAL(", approval, ",", formations + definitions + security, ")");
    out.add("APPROVAL_PERSON_ORGANIZATION(", nobody, ",", approval, ",", out.add("APPROVAL_ROLE('approver')"), ")");
    out.add("APPROVAL_DATE_TIME(", epoch, ",", approval, ")");
}
