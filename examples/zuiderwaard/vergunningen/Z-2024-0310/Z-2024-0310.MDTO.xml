<?xml version="1.0" encoding="UTF-8"?>
<MDTO xmlns="https://www.nationaalarchief.nl/mdto" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
	xsi:schemaLocation="https://www.nationaalarchief.nl/mdto https://www.nationaalarchief.nl/mdto/MDTO-XML1.0.1.xsd">
	<informatieobject>
		<identificatie>
			<identificatieKenmerk>Z-2024-0310</identificatieKenmerk>
			<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
		</identificatie>
		<naam>Evenementenvergunning Havendagen 2024</naam>
		<aggregatieniveau>
			<begripLabel>Dossier</begripLabel>
			<begripBegrippenlijst>
				<verwijzingNaam>Begrippenlijst Aggregatieniveaus MDTO</verwijzingNaam>
			</begripBegrippenlijst>
		</aggregatieniveau>
		<dekkingInTijd>
			<dekkingInTijdType>
				<begripLabel>Looptijd zaak</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippen gemeente Zuiderwaard</verwijzingNaam>
				</begripBegrippenlijst>
			</dekkingInTijdType>
			<dekkingInTijdBegindatum>2024-03-04</dekkingInTijdBegindatum>
			<dekkingInTijdEinddatum>2024-06-24</dekkingInTijdEinddatum>
		</dekkingInTijd>
		<dekkingInRuimte>
			<verwijzingNaam>Oude Haven, Zuiderwaard</verwijzingNaam>
		</dekkingInRuimte>
		<event>
			<eventType>
				<begripLabel>Creatie</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Eventtypen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</eventType>
			<eventTijd>2024-03-04</eventTijd>
			<eventVerantwoordelijkeActor>
				<verwijzingNaam>Team Vergunningen</verwijzingNaam>
			</eventVerantwoordelijkeActor>
		</event>
		<event>
			<eventType>
				<begripLabel>Bevriezing</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Eventtypen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</eventType>
			<eventTijd>2024-06-24</eventTijd>
			<eventVerantwoordelijkeActor>
				<verwijzingNaam>Team Vergunningen</verwijzingNaam>
			</eventVerantwoordelijkeActor>
		</event>
		<waardering>
			<begripLabel>Tijdelijk te bewaren</begripLabel>
			<begripCode>V</begripCode>
			<begripBegrippenlijst>
				<verwijzingNaam>Begrippenlijst Waarderingen MDTO</verwijzingNaam>
			</begripBegrippenlijst>
		</waardering>
		<bewaartermijn>
			<termijnTriggerStartLooptijd>
				<begripLabel>Afhandeling van de zaak</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippen gemeente Zuiderwaard</verwijzingNaam>
				</begripBegrippenlijst>
			</termijnTriggerStartLooptijd>
			<termijnStartdatumLooptijd>2024-06-24</termijnStartdatumLooptijd>
			<termijnLooptijd>P1Y</termijnLooptijd>
			<termijnEinddatum>2025-06-24</termijnEinddatum>
		</bewaartermijn>
		<informatiecategorie>
			<begripLabel>Toestemming voor een kortdurende activiteit of gebeurtenis</begripLabel>
			<begripCode>11.1.1</begripCode>
			<begripBegrippenlijst>
				<verwijzingNaam>Selectielijst gemeenten en intergemeentelijke organen 2020</verwijzingNaam>
			</begripBegrippenlijst>
		</informatiecategorie>
		<isOnderdeelVan>
			<verwijzingNaam>Vergunningen</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>S-2</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</isOnderdeelVan>
		<bevatOnderdeel>
			<verwijzingNaam>Vergunning voor de Havendagen 2024</verwijzingNaam>
			<verwijzingIdentificatie>
				<identificatieKenmerk>D-2024-0877</identificatieKenmerk>
				<identificatieBron>Zaaksysteem Zuiderwaard</identificatieBron>
			</verwijzingIdentificatie>
		</bevatOnderdeel>
		<archiefvormer>
			<verwijzingNaam>Gemeente Zuiderwaard</verwijzingNaam>
		</archiefvormer>
		<betrokkene>
			<betrokkeneTypeRelatie>
				<begripLabel>Indiener</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Relatietypen (betrokkene) MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</betrokkeneTypeRelatie>
			<betrokkeneActor>
				<verwijzingNaam>Stichting Havendagen Zuiderwaard</verwijzingNaam>
			</betrokkeneActor>
		</betrokkene>
		<beperkingGebruik>
			<beperkingGebruikType>
				<begripLabel>Geen beperking</begripLabel>
				<begripBegrippenlijst>
					<verwijzingNaam>Begrippenlijst Beperkingen MDTO</verwijzingNaam>
				</begripBegrippenlijst>
			</beperkingGebruikType>
		</beperkingGebruik>
	</informatieobject>
</MDTO>
