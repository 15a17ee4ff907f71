dev.polyad.receptor.internal.GenerateCampaign
